/** Ends a route early with this reply. */
class Refusal extends Error {
	constructor(reply) {
		super(`The stand-in refuses with ${JSON.stringify(reply)}`);
		this.reply = reply;
	}
}

function refuse(reply) {
	throw new Refusal(reply);
}

/**
 * Turns `{ 'GET /customer/:id': (request, id) => reply }` into one function, which gives undefined
 * for a request that no route takes. The first route that matches wins.
 */
function router(prefix, routes) {
	const table = Object.entries(routes).map(([route, handle]) => {
		const pattern = route.replace(' ', ` ${prefix}`).replace(/:\w+/g, '([^/]+)');
		return { pattern: new RegExp(`^${pattern}$`), handle };
	});
	return (request) => {
		const line = `${request.method} ${request.path}`;
		const route = table.find(({ pattern }) => pattern.test(line));
		try {
			return route?.handle(request, ...route.pattern.exec(line).slice(1));
		} catch (error) {
			if (error instanceof Refusal) return error.reply;
			throw error;
		}
	};
}

module.exports = { refuse, router };
