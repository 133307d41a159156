const { waitFor } = require('../../dev/n8n');

/**
 * Makes the database fail at a chosen step: the first `count` queries that `work` causes on `table`
 * are cancelled, one after the other, and everything after them succeeds. Anyone's queries count, so
 * nothing else may use the table meanwhile.
 */
async function failQueries(postgres, { table, count = 1 }, work) {
	const sql = (statements) => postgres.psql('-c', statements);
	const locks = `FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE relation = '${table}'::regclass`;
	const holder = `${locks} AND granted AND mode = 'AccessExclusiveLock'`;
	const release = () => sql(`SELECT pg_cancel_backend(pid) ${holder}`);

	async function cancelInTurn() {
		for (let since = '-infinity', left = count; left > 0; left--) {
			const blocked = `${locks} AND NOT granted AND query_start > '${since}'`;
			since = await waitFor(`a query on ${table}`, () =>
				sql(`SELECT max(query_start) FILTER (WHERE pg_cancel_backend(pid)) FROM (
					SELECT pid, query_start ${blocked} OFFSET 0
				) AS blocked`),
			);
		}
		await release();
	}

	const holding = sql(`LOCK ${table}; SELECT pg_sleep(120)`).catch(() => {});
	try {
		await waitFor(`the lock on ${table}`, () => sql(`SELECT pid ${holder}`));
		return (await Promise.all([work(), cancelInTurn()]))[0];
	} finally {
		await release();
		await holding;
	}
}

/** Makes every query on `table` fail while `work` runs. */
async function withoutTable(postgres, table, work) {
	await postgres.psql('-c', `ALTER TABLE ${table} RENAME TO away`);
	try {
		return await work();
	} finally {
		await postgres.psql('-c', `ALTER TABLE away RENAME TO ${table}`);
	}
}

module.exports = { failQueries, withoutTable };
