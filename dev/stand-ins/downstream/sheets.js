const { createFaults } = require('./faults');
const { createSpell, rollingLimit } = require('./limit');

const TITLES = ['Ledger', 'Payments'];
const ROUTE = /^\/v4\/spreadsheets\/[^/]+(?:\/values(?:\/(.+?))?(?::(append|batchUpdate))?)?$/;

const failure = (code, status, message) => ({
	status: code,
	body: { error: { code, message, status } },
});

const overQuota = (kind) =>
	failure(
		429,
		'RESOURCE_EXHAUSTED',
		`Quota exceeded for quota metric '${kind} requests' and limit '${kind} requests per minute per user' of service 'sheets.googleapis.com' for consumer 'project_number:1'.`,
	);

/** The sheet and the first cell of a range such as `'Ledger'`, `Ledger!2:2` or `Ledger!C7`. */
function parseRange(range) {
	const [, title, column, row] = /^'?([^'!]+)'?(?:!([A-Z]?)(\d*))?/.exec(range);
	return { title, column: column ? column.charCodeAt(0) - 65 : 0, row: row ? row - 1 : 0 };
}

/** A spreadsheet with two empty sheets, under one user's quota of 60 reads and 60 writes a minute. */
function createSheets(speed = 1) {
	const { refuseFor, secondsLeft } = createSpell();
	const grids = new Map(TITLES.map((title) => [title, []]));
	const quota = { Read: rollingLimit(60, 60_000 / speed), Write: rollingLimit(60, 60_000 / speed) };
	const sheets = {
		refusals: 0,
		latency: 150 / speed,
		loseReplies: 0,
		isShared: true,
		rows,
		refuseFor,
		answer,
		...createFaults(),
	};

	/** The rows below the header, by its names. */
	function rows(title) {
		const [header = [], ...rest] = grids.get(title);
		return rest.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at] ?? ''])));
	}

	/** A null leaves its cell as it was. Unless it is written raw, text can become a formula. */
	function put({ title, row, column }, values, inputOption) {
		const grid = grids.get(title);
		for (const [down, line] of values.entries()) {
			while (grid.length <= row + down) grid.push([]);
			for (const [across, value] of line.entries()) {
				const isFormula = inputOption !== 'RAW' && /^[=+]/.test(value);
				if (value !== null)
					grid[row + down][column + across] = isFormula ? { formula: value } : value;
			}
		}
	}

	function read(range) {
		if (!range) {
			return { sheets: TITLES.map((title, sheetId) => ({ properties: { sheetId, title } })) };
		}
		const grid = grids.get(parseRange(range).title);
		const values = grid.map((row) => Array.from(row, (cell) => String(cell ?? '')));
		// Google leaves `values` out while there are none.
		return { range, majorDimension: 'ROWS', ...(values.length > 0 && { values }) };
	}

	function write(range, verb, { query, json }) {
		const inputOption = query.get('valueInputOption') ?? json.valueInputOption;
		for (const entry of verb === 'batchUpdate' ? json.data : [{ ...json, range }]) {
			const place = parseRange(entry.range);
			if (verb === 'append') place.row = grids.get(place.title).length;
			put(place, entry.values, inputOption);
		}
	}

	function answer(request) {
		const kind = request.method === 'GET' ? 'Read' : 'Write';
		if (sheets.faults.length > 0) return sheets.faults.shift();
		if (secondsLeft() > 0 || !quota[kind]()) {
			sheets.refusals++;
			return overQuota(kind);
		}
		if (!sheets.isShared) {
			return failure(403, 'PERMISSION_DENIED', 'The caller does not have permission');
		}
		const [route, range, verb] = ROUTE.exec(request.path) ?? [];
		if (!route) return failure(404, 'NOT_FOUND', 'Requested entity was not found.');
		if (kind === 'Read') return { body: read(range) };
		write(range, verb, request);
		if (verb === 'append' && sheets.loseReplies > 0) {
			sheets.loseReplies--;
			return failure(503, 'UNAVAILABLE', 'The service is currently unavailable.');
		}
		return { body: { spreadsheetId: 'example' } };
	}

	return sheets;
}

module.exports = { createSheets };
