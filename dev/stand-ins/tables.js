const { serve } = require('./server');

/** Answers each path under /api/v1 with its entry in `tables`, whatever the query. */
async function startTables() {
	const standIn = await serve(({ path }) => {
		const body = standIn.tables[path.replace('/api/v1', '')];
		return body ? { body } : { status: 404, body: [] };
	});
	const login = { apiKey: 'example', email: 'admin@example.com', password: 'example' };
	return Object.assign(standIn, { tables: {}, credential: { baseUrl: standIn.url, ...login } });
}

module.exports = { startTables };
