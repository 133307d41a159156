const KINDS = {
	invalid_request_error: ['StripeInvalidRequestError', 400],
	card_error: ['StripeCardError', 402],
	rate_limit_error: ['StripeRateLimitError', 429],
	api_error: ['StripeAPIError', 500],
};

/** Stripe's error as Servicebot passes it on: whole, with its stack. */
function stripeError(message, rawType = 'invalid_request_error') {
	const headers = { 'content-type': 'application/json' };
	const [type, statusCode] = KINDS[rawType];
	return {
		type,
		stack: `Error: ${message}\n    at Constructor._Error (/usr/src/app/node_modules/stripe/lib/Error.js:12:17)`,
		rawType,
		message,
		raw: { type: rawType, message, headers, statusCode },
		headers,
		statusCode,
	};
}

/** What Servicebot's own code throws in the middle of a route. Each route reports it differently. */
class Thrown extends Error {
	constructor(error) {
		super(error.message ?? String(error));
		this.error = error;
	}
}

/** Gives the reply of `act`, or that of `report` for what Servicebot threw. */
function catching(act, report) {
	try {
		return act();
	} catch (thrown) {
		if (thrown instanceof Thrown) return report(thrown.error);
		throw thrown;
	}
}

module.exports = { Thrown, catching, stripeError };
