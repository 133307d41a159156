const { setImmediate: pause } = require('node:timers/promises');

const rows = new Map();

/** In place of n8n's table of seen values. Like that, it reads and then writes without a lock. */
const store = {
	failing: false,
	rows,
	async checkProcessedAndRecord(keys, _scope, { node }, { maxEntries }) {
		if (store.failing) throw new Error('The database is away');
		const known = rows.get(node.id) ?? [];
		await pause();
		const seen = new Set(known);
		const fresh = keys.filter((key) => !seen.has(key));
		rows.set(node.id, [...known, ...fresh].slice(-maxEntries));
		return { new: fresh, processed: keys.filter((key) => seen.has(key)) };
	},
};

module.exports = { store };
