const { HOST, freePort, startN8n } = require('../n8n');
const { createProcess } = require('../n8n/process');
const { createPostgres } = require('./postgres');
const { createRedis } = require('./redis');

/**
 * n8n in queue mode: a main process, a webhook process and two workers, on Redis and PostgreSQL.
 * Each process has a user folder of its own with the pack in it, as on machines of their own.
 * @param {import('../n8n/process').Options} [options] `env` and `headless` go to all, the rest to the main one
 */
async function startQueue(options = {}) {
	const stops = [];
	async function stop() {
		while (stops.length > 0) await stops.pop()();
	}
	async function started(creating) {
		const service = await creating;
		stops.push(service.stop ?? service.halt);
		await service.start();
		return service;
	}

	try {
		const postgres = await started(createPostgres());
		const redis = await started(createRedis());
		const port = await freePort();
		const webhookUrl = `http://${HOST}:${port}`;
		const env = {
			...postgres.env,
			...redis.env,
			EXECUTIONS_MODE: 'queue',
			WEBHOOK_URL: webhookUrl,
			...options.env,
		};

		const main = await startN8n({ ...options, env });
		stops.push(main.stop);
		await postgres.keepDeliveries();
		const { headless } = options;
		const starting = [
			started(createProcess('webhook', { env, headless, port })),
			started(createProcess('worker', { env, headless })),
			started(createProcess('worker', { env, headless })),
		];
		// If one fails, the others must be known by the time that all are stopped.
		await Promise.allSettled(starting);
		const [webhook, ...workers] = await Promise.all(starting);
		return { ...main, main, webhook, webhookUrl, workers, postgres, redis, stop };
	} catch (error) {
		await stop();
		throw error;
	}
}

module.exports = { startQueue };
