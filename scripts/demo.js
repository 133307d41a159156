// `npm start`: a real n8n with the pack, a workflow per provider, and some deliveries to see.
const { randomBytes } = require('node:crypto');
const { parseArgs } = require('node:util');
const { N8N_VERSION, OWNER, addTrigger, installN8n, startN8n, step } = require('./n8n');
const { isFree } = require('./n8n/ports');
const { providers } = require('./providers');
const { startQueue } = require('./queue');

const USUAL_PORT = 5678;
const { values: flags } = parseArgs({
	options: { once: { type: 'boolean' }, queue: { type: 'boolean' } },
});

async function demonstrate(n8n, provider) {
	const trigger = await addTrigger(n8n, {
		name: `Demo: ${provider.label}`,
		type: provider.trigger,
		parameters: {
			authentication: 'secret',
			options: provider.lacksCurrency ? { currency: 'EUR' } : {},
		},
		credential: {
			type: provider.credential,
			data: { webhookSecret: randomBytes(12).toString('hex') },
		},
	});
	const others = [...provider.events.keys()].filter((name) => name !== provider.headline);
	const events = [provider.headline, ...others.slice(0, 2)];
	for (const event of events) {
		const { status, text } = await trigger.post(provider.sample(event));
		if (status !== 200) throw new Error(`${event} was answered with ${status}: ${text}`);
	}
	const items = await trigger.items(events.length);
	if (items.length !== events.length)
		throw new Error(`${provider.label} gave ${items.length} items`);
	console.log(`\n${provider.label}`);
	for (const { type, summary } of items) console.log(`  ${type.padEnd(24)} ${summary}`);
	return trigger;
}

async function main() {
	await installN8n();
	const port = (await isFree(USUAL_PORT)) ? USUAL_PORT : undefined;
	const starting = step(`Starting n8n ${N8N_VERSION}${flags.queue ? ' in queue mode' : ''}`, () =>
		(flags.queue ? startQueue : startN8n)({ port }),
	);
	async function end(code) {
		await (await starting.catch(() => undefined))?.stop();
		process.exit(code);
	}
	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => end(0));

	try {
		const n8n = await starting;
		const triggers = [];
		for (const provider of providers) triggers.push(await demonstrate(n8n, provider));
		const example = JSON.stringify(providers[0].sample('subscription_cancelled'));
		console.log(`\nEditor:  ${n8n.url}\nLogin:   ${OWNER.email} / ${OWNER.password}`);
		console.log(
			`Try:     curl -i '${triggers[0].url}' -H 'Content-Type: application/json' -d '${example}'`,
		);
	} catch (error) {
		console.error(error.message);
		await end(1);
	}
	if (flags.once) await end(0);
	console.log('\nCtrl-C stops n8n and removes its data.');
}

main().catch((error) => {
	console.error(error.message);
	process.exit(1);
});
