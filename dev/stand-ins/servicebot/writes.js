const { SILENCE } = require('../server');
const { transactionOf } = require('./invoice-shapes');
const { find } = require('./reads');
const { catching, stripeError } = require('./stripe-error');

const REASONS = ['duplicate', 'fraudulent', 'requested_by_customer'];
const refused = (error) => ({ status: 400, body: { error } });

/** The writes to users and invoices. */
function writeRoutes(bot) {
	const { records, shapes, stripe } = bot;
	const { users, invoices } = records;
	const withHash = (user) => ({ data: shapes.userWithHash(user) });

	/** Inviting again replaces the link. A known address in other letters fails in the database. */
	function invite({ json }) {
		if (!/^[^@\s]+@[^@\s]+\.\w+$/.test(json?.email)) return refused('Invalid email format');
		const email = json.email.toLowerCase();
		const known = users.all().find((user) => user.email === email);
		if (known && email !== json.email) return { status: 403, body: { error: {} } };
		if (known && known.status !== 'invited')
			return refused('This email already exists in the system');
		if (!known)
			bot.addCustomer({ email, name: null, password: null, status: 'invited', card: null });
		const token = `example-invitation-${bot.stripeId('token')}`;
		const api = `${bot.url}/api/v1/users/register?token=${token}`;
		return { body: { token, url: `${bot.url}/invitation/${token}`, api } };
	}

	/** Any column is taken, `status` too. The email goes to Stripe in lower case, changed or not. */
	function update({ json }, id) {
		const user = find(users, id);
		const email = (json?.email ?? user.email).toLowerCase();
		if (users.all().some((other) => other !== user && other.email === email)) {
			return {
				body: { error: { name: 'error', code: '23505', constraint: 'users_email_unique' } },
			};
		}
		const changes = Object.entries({ ...json, email }).filter(([key]) => key in user);
		users.update(user, Object.fromEntries(changes));
		return { body: { message: 'User is successfully updated', results: withHash(user) } };
	}

	/** It stops at the first subscription that Stripe fails to cancel, and never says why. */
	function suspend(_, id) {
		const user = find(users, id);
		const failed = refused('Error suspending the user');
		if (['invited', 'suspended'].includes(user.status)) return failed;
		return catching(
			() => ({ body: withHash(bot.suspend(user)) }),
			() => failed,
		);
	}

	function unsuspend(_, id) {
		const user = find(users, id);
		if (!user.customer_id) return refused('User is deleted in Stripe');
		if (user.status !== 'suspended') return refused('User is not suspended');
		return { body: withHash(bot.unsuspend(user)) };
	}

	function refund({ json }, id) {
		const invoice = find(invoices, id);
		const { amount, reason } = json ?? {};
		if (!invoice.charge) return refused('Invoice does NOT have a charge. Cannot be refunded.');
		if (invoice.own.isBare) return SILENCE;
		const left = bot.refundable(invoice);
		const fault = [
			invoice.own.transaction.failure && `Charge ${invoice.charge} was not successful`,
			amount && !(Number.isInteger(amount) && amount > 0) && `Invalid integer: ${amount}`,
			reason && !REASONS.includes(reason) && `Invalid reason: must be one of ${REASONS.join(', ')}`,
			left === 0 && `Charge ${invoice.charge} has already been refunded.`,
			amount > left && 'Refund amount is greater than unrefunded amount on charge',
		].find(Boolean);
		if (fault) return refused(stripeError(fault));
		function giveBack() {
			stripe.call('refunds.create', () => bot.refund(invoice, { amount, reason }));
			return { body: { data: transactionOf(invoice, bot.rounded) } };
		}
		return catching(giveBack, refused);
	}

	return {
		'POST /users/invite': invite,
		'PUT /users/:id': update,
		'POST /users/:id/suspend': suspend,
		'POST /users/:id/unsuspend': unsuspend,
		'POST /invoices/:id/refund': refund,
	};
}

module.exports = { refused, writeRoutes };
