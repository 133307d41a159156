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
const { post } = require('./http');
const { IS_N8N_1, N8N_VERSION, installN8n } = require('./install');
const { startN8n } = require('./instance');
const { ROOT, packFolder, packTarball } = require('./pack');
const { HOST, freePort } = require('./ports');
const { run, step } = require('./run');
const { OWNER } = require('./session');
const { tempFolder } = require('./temp');
const { TRIGGER, addTrigger } = require('./trigger');
const { waitFor } = require('./wait');

module.exports = {
	HOST,
	IS_N8N_1,
	N8N_VERSION,
	OWNER,
	ROOT,
	TRIGGER,
	addTrigger,
	freePort,
	installN8n,
	itemsOf,
	packFolder,
	packTarball,
	post,
	run,
	startN8n,
	step,
	tempFolder,
	waitFor,
};
