// Which Node 24 n8n gets, on machines that are made up of a PATH with shell scripts in it.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { tempFolder } = require('../../../dev/n8n/temp');

const CACHE = 'cache/n8n-nodes-billing-triggers';
const node = (version) => `echo "v${version} $0"`;
const MICROMAMBA = 'while [ "$1" != --prefix ]; do shift; done; /bin/mkdir "$2"';

function choose(programs) {
	const home = tempFolder('machine');
	const all = { 'usr/bin/node': node('20.12.0'), 'usr/bin/npm': '', ...programs };
	for (const [file, script] of Object.entries(all)) {
		fs.mkdirSync(path.dirname(path.join(home, file)), { recursive: true });
		fs.writeFileSync(path.join(home, file), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
	}
	const script = `
		process.execPath = process.env.HOME + '/usr/bin/node';
		require('../../../dev/n8n/node').installNode().then(console.log)`;
	const { stdout, stderr } = spawnSync(process.execPath, ['-e', script], {
		cwd: __dirname,
		encoding: 'utf8',
		env: { HOME: home, XDG_CACHE_HOME: `${home}/cache`, PATH: `${home}/usr/bin:${home}/opt/bin` },
	});
	return { folder: path.relative(home, stdout.trim()), said: stderr };
}

test.each([
	['is running', 'usr/bin/node', 'usr'],
	['comes later on the PATH', 'opt/bin/node', 'opt'],
	['nvm holds', '.nvm/versions/node/v24.1.0/bin/node', '.nvm/versions/node/v24.1.0'],
])('a Node 24 that %s is taken first', (_, file, folder) => {
	const programs = { [file]: node('24.1.0'), 'usr/bin/micromamba': MICROMAMBA };
	expect(choose(programs)).toEqual({ folder, said: '' });
});

test("conda-forge's comes next, also beside a newer Node", () => {
	const { folder, said } = choose({
		'opt/bin/node': node('26.0.0'),
		'usr/bin/micromamba': MICROMAMBA,
	});
	expect(folder).toBe(`${CACHE}/conda-nodejs-24/env`);
	expect(said).not.toContain('npm');
});

test.each([
	['is missing', {}],
	['fails', { 'usr/bin/micromamba': 'exit 1' }],
])("npm's is the last resort where micromamba %s, and the user is told", (_, programs) => {
	const { folder, said } = choose(programs);
	expect(folder).toMatch(new RegExp(`^${CACHE}/node-24[\\d.]+/node_modules/node-`));
	expect(said).toContain("which Node's own team does not make");
});
