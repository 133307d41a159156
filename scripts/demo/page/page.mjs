// @ts-check
/* global document, Element, HTMLFormElement */
// Keeps the page up to date with the demo's server, and sends it the visitor's commands.
import { showCustomers } from './customers.mjs';
import { byId, showText } from './dom.mjs';
import { announce, showResults } from './results.mjs';
import { showStart, showTour } from './steps.mjs';

const REFRESH_MS = 500;
const STOPPED = 'The demo has stopped. Start it again with "npm start".';

/** @type {import('../lifecycle.js').Scene | undefined} */
let shown;
let isStopped = false;

/** @param {import('../lifecycle.js').Scene} scene */
function describeActivity({ pollAt, running }) {
	const seconds = pollAt === null ? 0 : Math.ceil((pollAt - Date.now()) / 1000);
	if (seconds > 0) return `n8n will find this at its next poll, in ${seconds}\u00a0s.`;
	const names = [...new Set(running.map(({ workflowName }) => `"${workflowName}"`))];
	if (names.length > 0) return `n8n is running ${names.join(', ')}.`;
	return pollAt === null ? '' : 'n8n is polling now.';
}

/** @param {import('../lifecycle.js').State} state */
function render({ steps, scene }) {
	byId('starting').hidden = Boolean(scene);
	for (const id of ['scene', 'open-n8n', 'poll']) byId(id).hidden = !scene;
	showStart(steps);
	if (scene) {
		showTour(scene);
		showCustomers(scene);
		showResults(scene);
		showText('activity', describeActivity(scene));
		byId('poll').classList.toggle('primary', (scene.pollAt ?? 0) > Date.now());
		if (shown) announce(shown, scene);
		else showText('status', 'Ready. Begin with "Card declines" for any customer.');
	}
	shown = scene;
}

async function refresh() {
	const reply = await fetch('/state').catch(() => undefined);
	if (!reply) {
		showText('status', STOPPED);
		showText('activity', '');
		shown = undefined;
	} else if (!reply.ok) {
		showText('status', `n8n does not answer. ${(await reply.json()).message}`);
		shown = undefined;
	} else {
		if (isStopped) showText('status', '');
		render(await reply.json());
	}
	isStopped = !reply;
}

/** @type {Set<string>} A double click must not send a command twice. */
const underWay = new Set();

/**
 * @param {string} command
 * @param {string} input As JSON
 */
async function send(command, input) {
	if (underWay.has(command + input)) return;
	underWay.add(command + input);
	showText('status', 'One moment…');
	try {
		const reply = await fetch(`/commands/${command}`, { method: 'POST', body: input });
		showText('status', (await reply.json()).message);
	} catch {
		showText('status', STOPPED);
	} finally {
		underWay.delete(command + input);
	}
}

document.addEventListener('click', ({ target }) => {
	if (!(target instanceof Element) || target.getAttribute('aria-disabled') === 'true') return;
	const command = target.getAttribute('data-command');
	if (command) void send(command, target.getAttribute('data-input') ?? '{}');
});

byId('sign-up').addEventListener('submit', (event) => {
	event.preventDefault();
	if (!(event.target instanceof HTMLFormElement)) return;
	void send('sign-up', JSON.stringify(Object.fromEntries(new FormData(event.target))));
	event.target.reset();
});

for (;;) {
	await refresh().catch(console.error);
	await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
}
