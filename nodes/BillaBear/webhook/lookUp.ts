import { pathSegment } from '../../common/api/address';
import type { Access } from '../../common/api/transport';
import { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import type { Delivery } from '../../common/output/delivery';
import { complete } from '../../common/output/lookUp';
import { get } from '../api/client';
import { getPayment } from '../api/payment';

/** BillaBear sends a webhook before it commits the change, so a missing or old record is read again. */
async function getFresh(
	access: Access,
	path: string,
	id: string,
	isOld?: (record: Fields) => boolean,
): Promise<JsonObject> {
	const record = await get(access, `${path}/${pathSegment(id)}`, {
		again: ({ status, json }) => status === 404 || isOld?.(new Fields(json)) === true,
	});
	return record.json;
}

export async function lookUp(delivery: Delivery, access: Access): Promise<Delivery[]> {
	const { name } = delivery;
	const body = new Fields(delivery.body);
	const [customerId, subscriptionId] = ['customer', 'subscription'].map((key) =>
		body.at(key).id('id'),
	);
	const paymentId = name === 'payment_received' ? body.id('id') : null;
	const isUnconverted = (record: Fields): boolean =>
		name === 'trial_extended' && record.word('status') === 'trial_active';
	return await complete(delivery, {
		customer: customerId && getFresh(access, '/customer', customerId),
		payment: paymentId && getPayment(access, paymentId, true).then(({ json }) => json),
		subscription:
			subscriptionId && getFresh(access, '/subscription', subscriptionId, isUnconverted),
	});
}
