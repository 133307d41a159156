const fs = require('node:fs');
const path = require('node:path');
const root = require('../../package.json');
const { ROOT, freePort, run, startN8n, tempFolder } = require('../../dev/n8n');
const { body, providers } = require('../../dev/bodies');
const { readRevenue } = require('../support/read-revenue');
const { pollAndAct } = require('../support/poll-and-act');
const { WORKFLOWS, publishCopy, readWorkflow, sendTo } = require('../../dev/ready-workflows');
const { payment } = require('../support/recovery');
const { startDownstream } = require('../../dev/stand-ins/downstream');
const { triggerFor, useN8n } = require('../support/use-n8n');

const env = {
	...process.env,
	// Under jest's NODE_ENV, n8n's lint plugin takes every file for a fixture of its own.
	NODE_ENV: undefined,
	PACKAGE_AUTHOR: 'Example <maintainer@example.com>',
	GITHUB_SERVER_URL: 'https://example.com',
	GITHUB_REPOSITORY: 'example/example',
};

const NODES = {
	billabear: ['BillaBear', 'BillaBearPollingTrigger', 'BillaBearTrigger'],
	servicebot: ['Servicebot', 'ServicebotPollingTrigger', 'ServicebotTrigger'],
	upzelo: ['UpzeloTrigger'],
	jerasoft: ['JeraSoft', 'JeraSoftTrigger'],
	cask: ['Cask', 'CaskChainTrigger', 'CaskTrigger'],
};

// The release is made in a copy, whose `dist` is stale on purpose.
const copy = tempFolder('release');
const built = (...parts) => path.join(copy, 'build', ...parts);
const tarballOf = (name) => built('release', `${name}-${root.version}.tgz`);
let downstream;

const n8n = useN8n(async () => {
	const filter = (file) => !['.git', 'build', 'node_modules'].includes(path.relative(ROOT, file));
	fs.cpSync(ROOT, copy, { recursive: true, filter });
	fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(copy, 'node_modules'));
	fs.writeFileSync(path.join(copy, 'dist/nodes/common/stale.js'), '');
	fs.writeFileSync(path.join(copy, root.n8n.nodes[0]), '');
	await run('npm', ['run', 'release'], { cwd: copy, env });
	downstream = await startDownstream();
	return {
		tarballs: providers.map(({ packageName }) => tarballOf(packageName)),
		env: downstream.env,
	};
});
afterAll(() => downstream?.close());

async function unpacked(name) {
	const folder = tempFolder('unpacked');
	await run('tar', ['-xzf', tarballOf(name), '-C', folder, '--strip-components=1']);
	return {
		folder,
		files: fs.readdirSync(folder, { recursive: true }),
		manifest: require(path.join(folder, 'package.json')),
	};
}

test('only a release can be published, and it is built afresh', async () => {
	const { folder, files, manifest } = await unpacked(root.name);
	expect([root.private, manifest.private, manifest.scripts]).toEqual([true, undefined, undefined]);
	expect(files).not.toContain('dist/nodes/common/stale.js');
	expect(files).toContain('sql/keep-deliveries.sql');
	expect(fs.readFileSync(path.join(folder, root.n8n.nodes[0]), 'utf8')).toContain('class ');
});

describe.each(providers)(
	'$packageName',
	({ id, folder: own, headline, trigger: node, packageName, credentialFile }) => {
		test('holds its own nodes, credential, icons, README and SQL, and no script', async () => {
			const { folder, files, manifest } = await unpacked(packageName);
			const within = (parent) =>
				files
					.filter((file) => path.dirname(file) === parent)
					.map((file) => path.basename(file))
					.sort();
			expect(within('dist/nodes')).toEqual([own, 'common']);
			expect(manifest.n8n.nodes.map((file) => path.basename(file, '.node.js')).sort()).toEqual(
				NODES[id],
			);
			expect(within('sql')).toEqual(['keep-deliveries.sql']);
			expect(within('dist/credentials')).toEqual([path.basename(credentialFile)]);
			expect(within('dist/icons')).toEqual([`${id}.dark.svg`, `${id}.svg`]);
			expect(fs.readFileSync(path.join(folder, 'README.md'), 'utf8')).toMatch(
				new RegExp(`^# ${packageName}\n`),
			);
			expect([manifest.scripts, manifest.dependencies, manifest.n8n.strict]).toEqual([
				undefined,
				undefined,
				true,
			]);
		});

		test("passes n8n's strict lint and its scanner", async () => {
			const source = built('packages', packageName);
			const bin = path.join(ROOT, 'node_modules/.bin');
			await run(path.join(bin, 'n8n-node'), ['lint'], {
				cwd: source,
				env: { ...env, PATH: `${bin}${path.delimiter}${env.PATH}` },
			});
			const scan = path.join(__dirname, '../support/probes/scan.mjs');
			const verdicts = await run(
				process.execPath,
				[scan, source, (await unpacked(packageName)).folder],
				{ env },
			);
			expect(JSON.parse(verdicts)).toEqual([{ passed: true }, { passed: true }]);
		});

		test('gives an item beside the other packages', async () => {
			const trigger = await triggerFor(n8n, id, { type: `${packageName}.${node}` });
			await trigger.post(body(id, headline));
			expect(await trigger.items(1)).toMatchObject([{ provider: id, event: headline }]);
		});
	},
);

test.each(['billaBear', 'servicebot'])("%s's own package polls and acts", async (product) => {
	const customer = { email: 'payer@example.com' };
	const packageName = `n8n-nodes-${product.toLowerCase()}`;
	expect(await pollAndAct(n8n, packageName, product, customer.email)).toMatchObject([
		{ type: 'payment.received', customer },
		{ customer },
	]);
});

test.each(['billaBear', 'servicebot', 'cask'])("%s's own package adds up", async (product) => {
	const amount = { decimal: '30.00' };
	expect(await readRevenue(n8n, `n8n-nodes-${product.toLowerCase()}`, product)).toMatchObject([
		{ amount },
		{ amount, details: { subscriptions: 1 } },
	]);
});

test('the ready workflows come for these packages too', async () => {
	for (const name of WORKFLOWS)
		expect(JSON.stringify(readWorkflow(name, built('workflows')))).not.toContain(root.name);
	const account = await downstream.newAccount();
	const workflow = await publishCopy(n8n, readWorkflow('churn-alert', built('workflows')), account);
	await sendTo(n8n, workflow, ['upzelo', 'subscription.cancelled']);
	await n8n.api.waitForExecutions(workflow.id, 1);
	expect(account.slack.messages).toMatchObject([
		{ text: expect.stringContaining('Subscription cancelled') },
	]);
});

test('a workflow moves from the pack to a package with its URL, credential and memory', async () => {
	const userFolder = tempFolder('move');
	const place = { headless: true, userFolder, port: await freePort() };
	const file = path.join(userFolder, 'workflow.json');
	let moving = await startN8n({ ...place, tarballs: [tarballOf(root.name)] });
	try {
		const trigger = await triggerFor(moving, 'billabear');
		await trigger.post(payment('before'));
		await trigger.items(1);
		await moving.cli('export:workflow', `--id=${trigger.workflowId}`, `--output=${file}`);
		await moving.stop();

		fs.writeFileSync(
			file,
			fs.readFileSync(file, 'utf8').replaceAll(root.name, 'n8n-nodes-billabear'),
		);
		fs.rmSync(path.join(userFolder, '.n8n/nodes'), { recursive: true });
		moving = await startN8n({ ...place, tarballs: [tarballOf('n8n-nodes-billabear')] });
		await moving.cli('import:workflow', `--input=${file}`);
		await moving.restart();
		await moving.api.publish(trigger.workflowId);
		for (const id of ['before', 'after']) await trigger.post(payment(id));
		expect((await trigger.items(3)).map(({ details }) => details.paymentId)).toEqual([
			'before',
			'after',
		]);
	} finally {
		await moving.stop();
	}
});
