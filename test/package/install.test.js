const fs = require('node:fs');
const path = require('node:path');
const { name: PACK } = require('../../package.json');
const { ROOT, packTarball, run, startN8n, tempFolder } = require('../../dev/n8n');
const { body } = require('../../dev/bodies');
const { pollAndAct } = require('../support/poll-and-act');
const { triggerFor } = require('../support/use-n8n');

/** A repository with the checkout's files as they are now, committed or not. */
async function gitUrl() {
	const folder = tempFolder('git');
	const listed = await run('git', ['ls-files', '--cached', '--others', '--exclude-standard'], {
		cwd: ROOT,
	});
	for (const file of listed
		.trim()
		.split('\n')
		.filter((each) => fs.existsSync(path.join(ROOT, each)))) {
		fs.cpSync(path.join(ROOT, file), path.join(folder, file));
	}
	const commit = [
		'-c',
		'user.name=Test',
		'-c',
		'user.email=test@example.com',
		'commit',
		'-m',
		'Test',
	];
	for (const command of [['init'], ['add', '.'], commit])
		await run('git', command, { cwd: folder });
	return `git+file://${folder}`;
}

// `npm run` passes the checkout's own settings on, which a user's shell would not have.
const env = {
	...process.env,
	npm_config_ignore_scripts: undefined,
	npm_config_local_prefix: undefined,
};

test.each([
	['the tarball', packTarball],
	['a git URL', gitUrl],
])(
	'an install from %s brings only what runs, and takes a webhook, polls and acts',
	async (_, source) => {
		let modules;
		async function install(folder) {
			fs.mkdirSync(folder, { recursive: true });
			await run(
				'npm',
				['install', '--prefix', folder, '--no-audit', '--prefer-offline', await source()],
				{
					cwd: folder,
					env,
				},
			);
			modules = path.join(folder, 'node_modules');
		}
		const n8n = await startN8n({ headless: true, install });
		try {
			expect(fs.readdirSync(modules).filter((entry) => !entry.startsWith('.'))).toEqual([PACK]);
			const files = fs
				.readdirSync(path.join(modules, PACK), { recursive: true })
				.map((file) => [file, fs.statSync(path.join(modules, PACK, file))])
				.filter(([, stat]) => stat.isFile());
			expect(
				files
					.map(([file]) => file)
					.filter((file) => !/^dist\/.*\.(js|svg|node\.json)$|\/__schema__\/.*\.json$/.test(file))
					.sort(),
			).toEqual([
				'LICENSE',
				'README.md',
				'item.schema.json',
				'package.json',
				'sql/keep-deliveries.sql',
			]);
			expect(files.reduce((sum, [, { size }]) => sum + size, 0)).toBeLessThan(1_500_000);

			const trigger = await triggerFor(n8n, 'jerasoft');
			await trigger.post(body('jerasoft', 'clients.balance_zero'));
			expect(await trigger.items(1)).toMatchObject([{ summary: 'Balance used up for client 214' }]);

			const customer = { email: 'payer@example.com' };
			for (const product of ['billaBear', 'servicebot']) {
				expect(await pollAndAct(n8n, PACK, product, customer.email)).toMatchObject([
					{ type: 'payment.received', customer },
					{ customer },
				]);
			}
		} finally {
			await n8n.stop();
		}
	},
);
