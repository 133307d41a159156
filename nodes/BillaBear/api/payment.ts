// BillaBear has no route for one payment. But its list is sorted by id and starts after any key,
// so the key just below an id leads to that very payment.
import { ApiError } from '../../common/api/errors';
import type { Access } from '../../common/api/transport';
import { Fields } from '../../common/data/fields';
import { getList } from './client';

export const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

function keyBelow(id: string): string {
	const digits = (BigInt(`0x${id.replaceAll('-', '')}`) - 1n).toString(16).padStart(32, '0');
	return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** @param isNew Whether BillaBear may still be saving the payment. The request is then repeated. */
export async function getPayment(access: Access, id: string, isNew = false): Promise<Fields> {
	if (!UUID.test(id) || !/[1-9a-f]/i.test(id)) {
		throw new ApiError("The payment's id is malformed, so it was not looked up.");
	}
	const isIt = (record: Fields): boolean => record.id('id') === id.toLowerCase();
	const page = await getList(access, `/payment?limit=1&last_key=${keyBelow(id)}`, {
		again: ({ status, json }) =>
			isNew && [200, 404].includes(status) && !isIt(new Fields(json).first('data')),
	});
	const payment = page.find(isIt);
	if (!payment) throw new ApiError('BillaBear does not list this payment.', 'notFound');
	return payment;
}
