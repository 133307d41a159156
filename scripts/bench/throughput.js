// Deliveries a second in one real n8n, until the last execution has finished.
const path = require('node:path');
const { inParallel } = require('../../dev/load');
const {
	freePort,
	packFolder,
	packTarball,
	startN8n,
	step,
	tempFolder,
	waitFor,
} = require('../../dev/n8n');
const { REMEMBERED_EVENTS } = require('../../dist/nodes/common/output/repeats');
const { addContenders } = require('./contenders');
const { median, medianInterval, ratio } = require('./statistics');

const WIDTH = 8;
const LAZY = 'N8N_EXPRESSION_ENGINE_LAZY_ACQUIRE=true';

const COMPARISONS = [
	['Webhook node alone', 'pack', 'webhook'],
	['Webhook and Code', 'pack', 'code'],
	['Webhook and Code, event not selected', 'packUnwanted', 'codeUnwanted'],
	['Empty community trigger', 'pack', 'empty'],
	['The same, with a credential selected', 'pack', 'emptyWithCredential'],
	['Webhook node alone, for Upzelo', 'packUpzelo', 'webhook'],
];

async function rate({ api }, { workflowId, send }, count) {
	const started = performance.now();
	await inParallel(count, WIDTH, send);
	const isIdle = async () =>
		(await api.listExecutions(workflowId, ['new', 'running'])).length === 0;
	await waitFor('the last execution', isIdle, { interval: 20 });
	const seconds = (performance.now() - started) / 1000;
	const failed = await api.listExecutions(workflowId, ['error', 'crashed']);
	if (failed.length > 0) throw new Error(`${failed.length} executions failed`);
	return count / seconds;
}

async function compare(title, n8n, contenders, { rounds, count }) {
	const rates = Object.fromEntries(contenders.map(({ name }) => [name, []]));
	await step(`${title}: a warm-up and ${rounds} rounds of ${count} deliveries each`, async () => {
		for (const contender of contenders) await rate(n8n, contender, count);
		for (let round = 0; round < rounds; round++) {
			// The order turns from round to round.
			const first = round % contenders.length;
			for (const contender of [...contenders.slice(first), ...contenders.slice(0, first)]) {
				rates[contender.name].push(await rate(n8n, contender, count));
			}
		}
	});
	console.log(`\n${title}: the pack's rate as a multiple of`);
	for (const [label, ours, theirs] of COMPARISONS.filter(([, ...pair]) =>
		pair.every((name) => rates[name]),
	)) {
		const perSecond = [ours, theirs]
			.map((name) => median(rates[name]).toFixed(0))
			.join(' against ');
		console.log(`  ${label.padEnd(38)}${ratio(rates[ours], rates[theirs])}  ${perSecond} a second`);
	}
	return rates;
}

const packBoth = async () => [
	await packTarball(),
	await packFolder(path.join(__dirname, 'empty-trigger')),
];

/** The pack beside the empty trigger alone, in enough rounds to tell a difference of a few percent. */
async function overhead() {
	const n8n = await startN8n({ tarballs: await packBoth() });
	try {
		const contenders = await addContenders(n8n, ['pack', 'empty']);
		await step('Filling the memory of repeats', () => rate(n8n, contenders[0], REMEMBERED_EVENTS));
		const { pack, empty } = await compare(LAZY, n8n, contenders, { rounds: 35, count: 150 });
		const interval = medianInterval(pack.map((value, round) => value / empty[round]));
		console.log(
			`  With 95% confidence, from ${interval.map((end) => end.toFixed(2)).join(' to ')}`,
		);
	} finally {
		await n8n.stop();
	}
}

async function throughput() {
	const tarballs = await packBoth();
	// Both settings run on the same data, so the memory of repeats is filled once.
	const place = { tarballs, userFolder: tempFolder('bench'), port: await freePort() };
	let n8n = await startN8n(place);
	try {
		const contenders = await addContenders(n8n);
		const only = (...names) => contenders.filter(({ name }) => names.includes(name));
		await step('Filling the memory of repeats', async () => {
			for (const contender of only('pack', 'packUpzelo')) {
				await rate(n8n, contender, REMEMBERED_EVENTS);
			}
		});
		await compare(LAZY, n8n, contenders, {
			rounds: 15,
			count: 150,
		});
		await n8n.stop();
		n8n = await startN8n({ ...place, env: { N8N_EXPRESSION_ENGINE_LAZY_ACQUIRE: undefined } });
		await compare('Default settings', n8n, only('pack', 'empty', 'webhook'), {
			rounds: 7,
			count: 40,
		});
	} finally {
		await n8n.stop();
	}
}

module.exports = { overhead, throughput };
