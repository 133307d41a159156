const { createFaults } = require('./faults');
const { createSpell, rollingLimit } = require('./limit');

/** A workspace. Slack takes a message a second in each channel, and allows short bursts. */
function createSlack(speed = 1) {
	const { refuseFor, secondsLeft } = createSpell();
	const limits = new Map();
	const slack = {
		messages: [],
		refusals: 0,
		missingChannels: new Set(),
		refuseFor,
		answer,
		...createFaults(),
	};

	function answer({ path, json }) {
		if (path !== '/api/chat.postMessage') return { body: { ok: true, channels: [] } };
		if (slack.faults.length > 0) return slack.faults.shift();
		const { channel } = json;
		if (!limits.has(channel)) limits.set(channel, rollingLimit(3, 3000 / speed));
		const wait = secondsLeft() || (limits.get(channel)() ? 0 : 1);
		if (wait > 0) {
			slack.refusals++;
			const body = { ok: false, error: 'ratelimited' };
			return { status: 429, headers: { 'retry-after': wait }, body };
		}
		// Slack answers every other failure with 200.
		if (slack.missingChannels.has(channel)) {
			return { body: { ok: false, error: 'channel_not_found' } };
		}
		const ts = `1781775668.${slack.messages.push(json)}`;
		return { body: { ok: true, channel: 'C0EXAMPLE', ts, message: { text: json.text, ts } } };
	}

	return slack;
}

module.exports = { createSlack };
