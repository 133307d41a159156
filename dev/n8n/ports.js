const { randomInt } = require('node:crypto');
const net = require('node:net');

const HOST = '127.0.0.1';
const handedOut = new Set();

/** Whether `port` can be listened on right now. */
function isFree(port) {
	return new Promise((resolve) => {
		const server = net.createServer().once('error', () => resolve(false));
		server.listen(port, HOST, () => server.close(() => resolve(true)));
	});
}

/** A free loopback port, below those that the system gives away while a server boots or restarts. */
async function freePort() {
	const port = randomInt(12_000, 32_000);
	if (handedOut.has(port) || !(await isFree(port))) return await freePort();
	handedOut.add(port);
	return port;
}

module.exports = { HOST, freePort, isFree };
