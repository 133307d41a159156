const { createHash } = require('node:crypto');
const { refuse } = require('../routing');
const { SILENCE } = require('../server');
const { referencesOf } = require('./invoice-shapes');

const NOT_FOUND = { status: 404, body: 'Not Found' };
const LARGEST_ID = 2 ** 31 - 1;

/** What PostgreSQL cannot read as an integer gets no reply at all. */
const checkId = (id) => (/^\d+$/.test(id) && Number(id) <= LARGEST_ID) || refuse(SILENCE);
const find = (table, id) => checkId(id) && (table.get(id) ?? refuse(NOT_FOUND));

/** The only filter: one column, exactly. Without a value it is ignored. */
function filtered(rows, query) {
	const [key, value] = [query.get('key'), query.get('value')];
	if (!key || !value || rows.length === 0) return rows;
	if (key === 'own' || !(key in rows[0])) refuse(SILENCE);
	if (typeof rows[0][key] === 'number') checkId(value);
	return rows.filter((row) => String(row[key]) === value);
}

/** The search finds a part of the text, in any letter case. `%` and `_` are SQL's wildcards. */
function searched(rows, query) {
	const wildcards = { '%': '.*', _: '.' };
	const pattern = query
		.get('value')
		.replace(
			/\\(.)|[\W_]/g,
			(character, escaped) =>
				wildcards[character] ??
				`\\u${(escaped ?? character).charCodeAt(0).toString(16).padStart(4, '0')}`,
		);
	const matcher = new RegExp(pattern, 'i');
	return rows.filter((row) => matcher.test(row[query.get('key')] ?? ''));
}

/** As Express does it: the body is made in any case, and `no-cache` rules out a 304. */
function withETag(reply, { headers }) {
	if (reply.silent || reply.status !== undefined) return reply;
	const body = JSON.stringify(reply.body);
	const hash = createHash('sha1').update(body).digest('base64').slice(0, 27);
	const etag = `W/"${body.length.toString(16)}-${hash}"`;
	const isFresh = headers['if-none-match'] === etag && !/no-cache/.test(headers['cache-control']);
	return isFresh
		? { status: 304, headers: { etag } }
		: { headers: { etag, 'content-type': 'application/json; charset=utf-8' }, body };
}

function readRoutes(bot) {
	const { records, shapes, rounded } = bot;
	const invoice = (row) => ({
		...shapes.columns(row),
		amount_due: rounded(row.amount_due),
		total: rounded(row.total),
		references: referencesOf(row, rounded),
	});

	const routesOf = (path, table, shape) => ({
		[`GET ${path}`]: ({ query }) => ({
			body: filtered(table.all(), query).map((row) => shape(row, true)),
		}),
		[`GET ${path}/:id`]: (_, id) => ({ body: shape(find(table, id), false) }),
	});

	const tiers = () =>
		records.templates
			.all()
			.flatMap((plan) => plan.own.tiers.map((each) => shapes.tier(each, plan)));

	return {
		'GET /users/search': ({ query }) => ({
			body: searched(records.users.all(), query).map(shapes.user),
		}),
		...routesOf('/users', records.users, shapes.user),
		...routesOf('/service-instances', records.subscriptions, shapes.subscription),
		...routesOf('/invoices', records.invoices, invoice),
		...routesOf('/service-templates', records.templates, shapes.template),
		...(bot.hasTiers && { 'GET /tiers': ({ query }) => ({ body: filtered(tiers(), query) }) }),
		'GET /system-options/version': () => ({
			body: { version: bot.hasTiers ? '0.11.163' : '0.9.11' },
		}),
		'GET /system-options/secret': () => ({ body: { secret: bot.signingKey } }),
	};
}

module.exports = { NOT_FOUND, filtered, find, readRoutes, withETag };
