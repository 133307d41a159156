// @ts-check
// The faults that pass by themselves, as each service words them.

/**
 * @typedef {{ status?: number, headers?: Record<string, number>, body: unknown }} HttpFault
 * @typedef {{ reply: string } | { hangUp: true }} MailFault
 */

/** @type {(status: number, body?: unknown) => [string, HttpFault]} */
const http = (status, body = 'An error page') => [`HTTP ${status}`, { status, body }];

/** @type {(error: string) => [string, HttpFault]} Slack answers most failures with 200. */
const slack = (error) => [error, { body: { ok: false, error } }];

/** @type {(status: number) => [string, HttpFault]} */
const hubspot = (status) => http(status, { status: 'error', message: 'Please try again' });

/** @type {(code: number, status: string) => [string, HttpFault]} */
const google = (code, status) => http(code, { error: { code, status, message: 'Try again' } });

/** @type {(reply: string) => [string, MailFault]} */
const smtp = (reply) => [`SMTP ${reply.slice(0, 3)}`, { reply }];

/** For each service, the pairs of a fault's name and what its stand-in's `failNext` takes. */
const PASSING_FAULTS = {
	smtp: [
		smtp('421 4.7.0 Try again later, closing connection'),
		smtp('451 4.3.0 Mail server temporarily rejected message'),
		smtp('432 4.3.2 Concurrent connections limit exceeded'),
		['a connection closed before the greeting', { hangUp: true }],
	],
	slack: [
		http(500),
		http(503),
		http(429, { ok: false, error: 'ratelimited' }),
		...['internal_error', 'service_unavailable', 'fatal_error'].map(slack),
		...['rate_limited', 'ratelimited'].map(slack),
	],
	// HubSpot's 423 is a lock, 477 a migration of the account, and 521 and 524 come from its proxy.
	hubspot: [429, 500, 502, 503, 504, 423, 477, 521, 524].map(hubspot),
	sheets: [google(500, 'INTERNAL'), http(502), google(503, 'UNAVAILABLE')],
};

/** The faults that a stand-in answers its next requests with, one for each request. */
function createFaults() {
	/** @type {(HttpFault | MailFault)[]} */
	const faults = [];
	return {
		faults,
		/** @param {(HttpFault | MailFault)[]} next */
		failNext: (...next) => void faults.push(...next),
	};
}

module.exports = { PASSING_FAULTS, createFaults };
