import type { ActionRecord } from '../../../common/action/record';
import type { Access } from '../../../common/api/transport';
import type { Fields } from '../../../common/data/fields';
import { wholeTable } from './rows';
import { invoiceTime, showInvoice } from './show';

/**
 * All invoices, newest first. Servicebot's filter by user is never used: it fetches from Stripe,
 * and 0.11 then mails the customer about each invoice that it finds.
 */
export async function invoicesWithUsers(
	access: Access,
): Promise<{ rows: Fields[]; read(row: Fields): ActionRecord }> {
	const invoices = await wholeTable(access, 'invoices');
	const users = new Map((await wholeTable(access, 'users')).map((user) => [user.id('id'), user]));
	// Two rewrites that overlap can leave an invoice in the table twice.
	const latest = new Map(invoices.map((row) => [row.id('invoice_id'), row]));
	const dated = [...latest.values()].map((row) => ({
		row,
		time: Date.parse(invoiceTime(row) ?? '') || 0,
	}));
	return {
		rows: dated
			.reverse()
			.sort((a, b) => b.time - a.time)
			.map(({ row }) => row),
		read: (row) => showInvoice(row, users.get(row.id('user_id'))),
	};
}
