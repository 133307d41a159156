/**
 * A delivery that starts no workflow. The sender sees the cause, so it never quotes the request.
 */
export class Refusal {
	constructor(
		readonly status: 200 | 400 | 401 | 403 | 413 | 500 | 503,
		readonly cause: string,
	) {}
}
