import { addressProblem, baseAddress, pathSegment } from '../common/api/address';
import { ApiError, call, unexpected, type Answer, type Call } from '../common/api/call';
import { complete } from '../common/api/complete';
import { Fields } from '../common/item/fields';
import { filled, type Form, type JsonObject } from '../common/json';
import type { Access, Delivery } from '../common/provider';

const SERVICE = { label: 'BillaBear', addressField: 'Base URL' };

/** There is no route for one payment, so it is sought among this many of the customer's. */
const PAGE_SIZE = 100;
const MAX_PAGES = 10;

async function get(
	{ credential, transport }: Access,
	path: string,
	again?: Call['again'],
): Promise<Fields> {
	const [base, apiKey] = [baseAddress(credential.baseUrl, '/api/v1'), filled(credential.apiKey)];
	if (base === null || apiKey === '') {
		throw new ApiError('Enter the Base URL and the API Key in the credential.');
	}
	const answer = await call(transport, SERVICE, {
		url: `${base}/api/v1${path}`,
		headers: { 'X-API-KEY': apiKey },
		// BillaBear sends from inside an open transaction, so a fresh record shows a moment later.
		again: (reply) => reply.status === 404 || (reply.status === 200 && again?.(reply) === true),
	});
	const record = new Fields(answer.json);
	if (answer.status === 200 && record.exists) return record;
	throw failure(answer);
}

function failure(answer: Answer): ApiError {
	if (answer.json === undefined) return unexpected(answer, SERVICE);
	if (answer.status === 401) {
		return new ApiError(
			'BillaBear refused the API Key. It may have expired: make a new one under Developers.',
		);
	}
	return answer.status === 404
		? new ApiError('BillaBear has no such record (404). Check the Base URL.')
		: unexpected(answer, SERVICE);
}

async function findCustomer(access: Access, id: string): Promise<JsonObject> {
	const record = await get(access, `/customer/${pathSegment(id)}`);
	return { name: record.text('name'), reference: record.id('reference') };
}

async function findPayment(access: Access, customerId: string, id: string): Promise<JsonObject> {
	const within = (page: Fields): Fields | undefined =>
		page.list('data').find((entry) => entry.id('id') === id);
	const path = `/customer/${pathSegment(customerId)}/payment?limit=${PAGE_SIZE}`;
	let after = '';
	for (let pages = 0; pages < MAX_PAGES; pages++) {
		const page = await get(access, path + after, ({ json }) => {
			const fresh = new Fields(json);
			return !within(fresh) && !fresh.flag('has_more');
		});
		const payment = within(page);
		if (payment)
			return { currency: payment.text('currency'), created_at: payment.text('created_at') };
		const lastKey = page.id('last_key');
		if (!page.flag('has_more') || lastKey === null) {
			throw new ApiError("BillaBear does not list this payment among the customer's.");
		}
		after = `&last_key=${encodeURIComponent(lastKey)}`;
	}
	throw new ApiError(`The payment is not among the customer's first ${PAGE_SIZE * MAX_PAGES}.`);
}

async function findSubscription(
	access: Access,
	id: string,
	planName: string | null,
): Promise<JsonObject> {
	const isOtherPlan = (record: Fields): boolean => {
		const name = record.at('plan').text('name');
		return name !== null && planName !== null && name !== planName;
	};
	const record = await get(access, `/subscription/${pathSegment(id)}`, ({ json }) =>
		isOtherPlan(new Fields(json)),
	);
	if (isOtherPlan(record)) {
		throw new ApiError('The subscription is now on another plan than the event names.');
	}
	const price = record.at('price');
	return {
		plan_id: record.at('plan').id('id'),
		amount: price.integer('amount'),
		currency: price.text('currency'),
		schedule: price.text('schedule') ?? record.text('schedule'),
		valid_until: record.text('valid_until'),
	};
}

export async function lookUp(delivery: Delivery, access: Access): Promise<Delivery[]> {
	const body = new Fields(delivery.body);
	const subscription = body.at('subscription');
	const [customerId, subscriptionId] = [body.at('customer').id('id'), subscription.id('id')];
	const paymentId = delivery.name === 'payment_received' ? body.id('id') : null;
	return await complete(delivery, {
		customer: customerId && findCustomer(access, customerId),
		payment: customerId && paymentId && findPayment(access, customerId, paymentId),
		subscription:
			subscriptionId && findSubscription(access, subscriptionId, subscription.text('plan_name')),
	});
}

export function credentialProblem({ baseUrl, apiKey }: Form): string | null {
	if (filled(baseUrl) === '') {
		return filled(apiKey) === ''
			? null
			: 'The Base URL is empty. Enter the address of your BillaBear, or clear the API Key.';
	}
	if (filled(apiKey) === '') return 'The API Key is empty. Enter it, or clear the Base URL.';
	return addressProblem(baseUrl, 'Base URL');
}

export async function testAccess(access: Access): Promise<void> {
	if (filled(access.credential.baseUrl) === '') return;
	const page = await get(access, '/product?limit=1');
	if (!Array.isArray(page.json.data)) throw unexpected({ status: 200, json: page.json }, SERVICE);
}
