const fs = require('node:fs');
const path = require('node:path');
const { HOST, freePort, run, tempFolder } = require('../n8n');
const { createService } = require('../n8n/service');

/** A new Redis on loopback, ready to `start()`, with n8n's settings for it. */
async function createRedis() {
	const [folder, port] = [tempFolder('redis'), String(await freePort())];
	const service = createService({
		name: 'Redis',
		command: ['redis-server', '--bind', HOST, '--port', port, '--appendonly', 'yes'],
		ready: /Ready to accept connections/,
		options: { cwd: folder },
	});
	const cli = (...command) => run('redis-cli', ['-h', HOST, '-p', port, ...command]);
	return {
		...service,
		env: { QUEUE_BULL_REDIS_HOST: HOST, QUEUE_BULL_REDIS_PORT: port },
		cli,
		/** A dead worker's jobs stay locked for a minute. A living one renews its locks every 10 s. */
		async expireJobLocksIn(seconds) {
			const locks = (await cli('KEYS', 'bull:jobs:*:lock')).split('\n').filter(Boolean);
			for (const lock of locks) await cli('EXPIRE', lock, String(seconds));
		},
		/** Kills it and removes its files, so that it starts empty like a Redis without persistence. */
		async wipe() {
			await service.kill();
			for (const file of fs.readdirSync(folder))
				fs.rmSync(path.join(folder, file), { recursive: true });
		},
	};
}

module.exports = { createRedis };
