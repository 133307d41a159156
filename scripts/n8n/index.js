/**
 * A real n8n with the pack installed, for the demo, the tests and the benchmark.
 *
 *   const n8n = await startN8n();
 *   const trigger = await addTrigger(n8n, {
 *     type: 'billaBearTrigger',
 *     credential: { type: 'billaBearApi', data: { webhookSecret } },
 *   });
 *   const { status } = await trigger.post(body);
 *   const [item] = await trigger.items(1);
 *   await n8n.stop();
 *
 * N8N_VERSION selects another n8n.
 */
const { itemsOf } = require('./executions');
const { post, send } = require('./http');
const { N8N_VERSION, installN8n, npmInstall } = require('./install');
const { startN8n } = require('./instance');
const { ROOT, packFolder, packTarball } = require('./pack');
const { HOST, freePort } = require('./ports');
const { run, step } = require('./run');
const { OWNER } = require('./session');
const { removeFolder, tempFolder } = require('./temp');
const { TRIGGER, addTrigger, chain } = require('./trigger');
const { waitFor } = require('./wait');

module.exports = {
	HOST,
	N8N_VERSION,
	OWNER,
	ROOT,
	TRIGGER,
	addTrigger,
	chain,
	freePort,
	installN8n,
	itemsOf,
	npmInstall,
	packFolder,
	packTarball,
	post,
	removeFolder,
	run,
	send,
	startN8n,
	step,
	tempFolder,
	waitFor,
};
