const { spawn } = require('node:child_process');
const { once } = require('node:events');

/** Runs a command to its end and returns its output, which a failure carries in its message. */
async function run(command, args, options = {}) {
	const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
	let output = '';
	child.stdout.on('data', (chunk) => (output += chunk));
	child.stderr.on('data', (chunk) => (output += chunk));
	const [code, signal] = await once(child, 'close');
	if (code === 0) return output;
	const line = [command, ...args].join(' ');
	throw new Error(`"${line}" ended with ${signal ?? code}:\n${output.slice(-6000)}`);
}

/** Announces a piece of work, and gives a sign of life while it lasts. */
async function step(title, work) {
	const started = Date.now();
	const say = (text) => process.stderr.write(`${text}\n`);
	say(`${title}…`);
	const ticker = setInterval(
		() => say(`  still working (${Math.round((Date.now() - started) / 1000)} s)`),
		20_000,
	);
	try {
		return await work();
	} finally {
		clearInterval(ticker);
	}
}

module.exports = { run, step };
