const { router } = require('../routing');
const { HTML, serve } = require('../server');
const { createBillingRun } = require('./billing-run');
const { createBusiness } = require('./business');
const { LOGIN, createLogins } = require('./logins');
const { createPayments } = require('./payments');
const { readRoutes, withETag } = require('./reads');
const { createRecords } = require('./records');
const { roundingOf } = require('./rounding');
const { addSamples } = require('./samples');
const { createShapes } = require('./shapes');
const { subscriptionRoutes } = require('./subscription-writes');
const { SIGNING_KEY, createWebhooks, signatureOf, webhookRoutes } = require('./webhooks');
const { writeRoutes } = require('./writes');

const LOGIN_PATH = '/api/v1/auth/token';
const API = /^\/api\/v1\/(users|service-|invoices|charge|webhooks|system-options|tiers)/;

/**
 * Servicebot's API and webhooks, as `version` '0.9' or '0.11' has them. It always has its admin as
 * user 1 and, unless `empty`, the records of the pack's samples. Rows are plain objects: a test may
 * change them. `clock` gives the time, `stripe` is Stripe's side, and the release of `postgres`
 * decides how large amounts are rounded.
 */
async function startServicebot({ version = '0.9', empty = false, postgres = 15, ...server } = {}) {
	const isWrite = ({ method, path }) => method !== 'GET' && path !== LOGIN_PATH;
	const bot = await serve(answer, { isWrite, ...server });

	async function answer(request) {
		if (request.path === LOGIN_PATH) return bot.logIn(request);
		if (!API.test(request.path)) return HTML;
		const reply = bot.refusal(request) ?? route(request) ?? HTML;
		if (request.method === 'GET') return withETag(reply, request);
		await bot.awaited();
		return reply;
	}

	const now = () => new Date(bot.clock());
	const rounded = roundingOf(postgres);
	Object.assign(bot, createRecords({ now, rounded }), createLogins(bot), createWebhooks(bot), {
		credential: { signingKey: SIGNING_KEY, baseUrl: bot.url, ...LOGIN },
		signingKey: SIGNING_KEY,
		hasTiers: version === '0.11',
		clock: () => Date.now(),
		now,
		rounded,
	});
	bot.shapes = createShapes(bot);
	Object.assign(bot, createPayments(bot), createBusiness(bot), createBillingRun(bot));
	const routes = [readRoutes, writeRoutes, subscriptionRoutes, webhookRoutes].map((of) => of(bot));
	const route = router('/api/v1', Object.assign({}, ...routes));
	bot.addCustomer({ role: 'admin', name: 'Admin', email: LOGIN.email, card: null });
	if (!empty) bot.samples = addSamples(bot);
	return bot;
}

module.exports = { SIGNING_KEY, signatureOf, startServicebot };
