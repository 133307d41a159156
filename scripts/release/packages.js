// Stages the pack and a package per provider under build/, and packs them into build/release/.
const fs = require('node:fs');
const path = require('node:path');
const { name: PACK } = require('../../package.json');
const { eventTable } = require('../docs/events');
const { ROOT } = require('../../dev/n8n/pack');
const { run } = require('../../dev/n8n/run');
const { providers } = require('../../dev/providers');
const { packManifest, providerManifest } = require('./manifest');
const { linkToManual } = require('./manual');

const BUILD = path.join(ROOT, 'build');
const RELEASE = path.join(BUILD, 'release');

const read = (file) => fs.readFileSync(path.resolve(ROOT, file), 'utf8');

function write(file, text) {
	fs.mkdirSync(path.dirname(file), { recursive: true });
	fs.writeFileSync(file, text);
}

function stage(manifest, entries) {
	const folder = path.join(BUILD, 'packages', manifest.name);
	for (const entry of ['LICENSE', 'item.schema.json', 'sql', ...entries]) {
		fs.cpSync(path.join(ROOT, entry), path.join(folder, entry), { recursive: true });
	}
	write(path.join(folder, 'package.json'), `${JSON.stringify(manifest, null, '\t')}\n`);
	return folder;
}

/** A node's type starts with the name of its package. */
function retype(text) {
	return providers
		.flatMap(({ nodes, packageName }) => nodes.map(({ name }) => [name, packageName]))
		.reduce(
			(rest, [name, owner]) => rest.replaceAll(`"${PACK}.${name}"`, `"${owner}.${name}"`),
			text,
		);
}

/** The provider's page, without the links to pages that the package does not hold. */
function readmeOf(provider) {
	const page = read(`docs/providers/${provider.id}.md`).replace(
		/\[([^\]]+)\]\((?!https?:)[^)]+\)/g,
		'$1',
	);
	const install = `In n8n, open **Settings > Community nodes > Install** and enter \`${provider.packageName}\`. The package is built from ${PACK}, whose docs describe the item; \`item.schema.json\` states it in full. If n8n runs on PostgreSQL, run \`sql/keep-deliveries.sql\` once in its database, so that an outage cannot erase an event.`;
	return `${page.replace(/^# .*/, `# ${provider.packageName}\n\n${install}`)}\n## Events\n\n${eventTable(provider)}\n`;
}

/** The source goes along for n8n's lint. It is not packed. */
function stageProvider(provider) {
	const source = ['nodes/common', `nodes/${provider.folder}`];
	const icons = [`icons/${provider.id}.svg`, `icons/${provider.id}.dark.svg`];
	const folder = stage(providerManifest(provider), [
		...[...source, ...icons].flatMap((entry) => [entry, `dist/${entry}`]),
		provider.credentialFile,
		provider.credentialFile.replace(/^dist\/(.*)\.js$/, '$1.ts'),
		'tsconfig.json',
	]);
	for (const compiled of provider.nodeFiles.map((file) => `${file}on`)) {
		for (const codex of [compiled, compiled.replace('dist/', '')])
			write(path.join(folder, codex), retype(read(codex)));
	}
	linkToManual(folder, provider);
	write(path.join(folder, 'README.md'), readmeOf(provider));
	write(
		path.join(folder, 'eslint.config.mjs'),
		"import { config } from '@n8n/node-cli/eslint';\n\nexport default config;\n",
	);
	return folder;
}

/** Packs a staged package, and refuses one that lacks a file which n8n would load. */
async function pack(folder) {
	const flags = ['--json', '--loglevel=error', '--pack-destination', RELEASE];
	const [{ filename, files }] = JSON.parse(await run('npm', ['pack', ...flags], { cwd: folder }));
	const { nodes, credentials } = JSON.parse(read(path.join(folder, 'package.json'))).n8n;
	const missing = [...nodes, ...credentials].filter(
		(file) => !files.some((packed) => packed.path === file),
	);
	if (missing.length > 0) {
		fs.rmSync(RELEASE, { recursive: true });
		throw new Error(`${filename} would lack ${missing.join(', ')}`);
	}
}

async function buildPackages() {
	for (const folder of ['packages', 'release', 'workflows']) {
		fs.rmSync(path.join(BUILD, folder), { recursive: true, force: true });
	}
	fs.mkdirSync(RELEASE, { recursive: true });
	const whole = stage(packManifest(), ['dist', 'README.md']);
	for (const provider of providers) linkToManual(whole, provider);
	await pack(whole);
	for (const provider of providers) await pack(stageProvider(provider));
	for (const file of fs.readdirSync(path.join(ROOT, 'workflows'))) {
		write(path.join(BUILD, 'workflows', file), retype(read(`workflows/${file}`)));
	}
}

module.exports = { buildPackages };
