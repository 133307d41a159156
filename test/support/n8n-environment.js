// jest loads an environment once per process, so this is where test files can share a server.
const { TestEnvironment } = require('jest-environment-node');
const sharedServers = require('./shared-servers');

/** The type of the message by which jest tells a worker to end. It has no hook for that. */
const END_OF_WORKER = 2;

function stopAtTheEnd([type]) {
	if (type !== END_OF_WORKER) return;
	process.off('message', stopAtTheEnd);
	void sharedServers.stopAll();
}
if (process.send) process.on('message', stopAtTheEnd);

module.exports = class N8nEnvironment extends TestEnvironment {
	async setup() {
		await super.setup();
		this.global.sharedServers = sharedServers;
	}
};
