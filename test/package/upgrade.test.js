// The two promises: what a released commit stored in a real n8n goes on under today's code.
// Each file in upgrade/ declares the tests of one stored format, and returns its steps:
//   underRelease(folder)  uses the released pack, whose files are in that folder
//   startCrashing()       starts work that the kill then interrupts
//   whileDown()           changes the provider while no n8n runs
//   close()
const { name: PACKAGE } = require('../../package.json');
const { freePort, packFolder, packTarball, startN8n, tempFolder } = require('../../dev/n8n');
const { providers } = require('../../dev/providers');
const { RELEASED, buildReleased } = require('../../dev/released');
const { startDownstream } = require('../../dev/stand-ins/downstream');
const { chainCursor } = require('./upgrade/chain');
const { deliveries } = require('./upgrade/deliveries');
const { listPolls } = require('./upgrade/list-polls');
const { readyWorkflows } = require('./upgrade/ready-workflows');
const { writes } = require('./upgrade/writes');

/** It had no action nodes and no polling triggers for lists. */
const FIRST_RELEASE = '9310b96';

describe.each(RELEASED)('after an upgrade from %s', (commit) => {
	// One object for both runs of n8n, so that what was made under the release reaches the new one.
	const n8n = {};
	const parts = [
		readyWorkflows,
		deliveries,
		chainCursor,
		...(commit === FIRST_RELEASE ? [] : [listPolls, writes]),
	].map((declare) => declare(n8n));
	const each = (step, ...args) => Promise.all(parts.map((part) => part[step]?.(...args)));

	beforeAll(async () => {
		n8n.downstream = await startDownstream();
		const folder = await buildReleased(commit);
		const place = {
			headless: true,
			userFolder: tempFolder('upgrade'),
			port: await freePort(),
			env: n8n.downstream.env,
		};
		Object.assign(n8n, await startN8n({ ...place, tarballs: [await packFolder(folder)] }));
		await each('underRelease', folder);
		await each('startCrashing');
		await n8n.kill();
		await each('whileDown');
		Object.assign(n8n, await startN8n({ ...place, tarballs: [await packTarball()] }));
	});
	afterAll(async () => {
		await n8n.stop?.();
		await each('close');
		n8n.downstream?.close();
	});

	test("n8n runs today's code", async () => {
		const ours = providers.flatMap(({ nodes }) => nodes);
		const nodeInfos = ours.map(({ name }) => ({ name: `${PACKAGE}.${name}`, version: 1.1 }));
		const loaded = await n8n.api.request('POST', '/node-types', { nodeInfos });
		const versions = ({ description, version }) => [description, version];
		expect(loaded.map(versions)).toEqual(ours.map(versions));
	});
});
