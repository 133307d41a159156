import { newestFirst } from '../../../common/action/choices';
import { ActionError } from '../../../common/action/failure';
import type { List, Read, Resource } from '../../../common/action/operation';
import { withDetails, type ActionRecord } from '../../../common/action/record';
import type { Answer } from '../../../common/api/call';
import { unexpected } from '../../../common/api/errors';
import { Fields } from '../../../common/data/fields';
import { filled } from '../../../common/data/json';
import { request, SERVICE } from '../../api/client';
import { allCustomers, customersIn } from '../shared/emails';
import { customerField, invoiceField } from '../shared/locators';
import { showInvoice } from '../shared/show';
import { charge } from './charge';
import { chosenOwnerId, findInvoice, invoiceOwnerField, invoicesInTurn } from './lists';

/** BillaBear makes the file when it is asked for it. */
const DOWNLOAD_TIMEOUT_MS = 60_000;

const getAll: List = {
	kind: 'list',
	name: 'getAll',
	label: 'Get Many',
	action: 'Get many invoices',
	description:
		'List invoices with their pay links. Without the filter Customer or Email, this asks for each customer in turn.',
	fields: [],
	filters: [customerField, 'email', 'dates'],
	async list({ access }, query) {
		const owners = (await customersIn(access, query)) ?? (await allCustomers(access));
		const accepted: ActionRecord[] = [];
		for await (const invoices of invoicesInTurn(access, owners)) {
			accepted.push(...invoices.map(showInvoice).filter(query.accepts));
			if (accepted.length >= query.limit) break;
		}
		return newestFirst(accepted);
	},
};

function fileNameOf({ headers }: Answer, id: string): string {
	const [, quoted, bare] =
		/filename=(?:"([^"]*)"|([^;\s]+))/i.exec(filled(headers['content-disposition'])) ?? [];
	const name = (quoted ?? bare ?? '').replace(/[^\w. -]/g, '_').replace(/^[._]+/, '');
	return name || `invoice-${id}.pdf`;
}

const download: Read = {
	kind: 'read',
	name: 'download',
	label: 'Download',
	action: 'Download an invoice',
	description:
		"Get an invoice as a PDF file. With its customer, the item also has the invoice's fields.",
	fields: [
		invoiceOwnerField,
		invoiceField,
		{
			displayName: 'Put Output File in Field',
			name: 'binaryPropertyName',
			type: 'string',
			default: 'data',
			hint: 'The name of the output binary field to put the file in',
		},
	],
	async read({ input, access }) {
		const field = input.text('binaryPropertyName');
		const id = await input.id(invoiceField);
		const ownerId = await chosenOwnerId(input);
		const invoice =
			ownerId === null ? new Fields({ id }) : (await findInvoice(access, id, ownerId)).invoice;
		const route = { headers: { Accept: 'application/pdf' }, timeoutMs: DOWNLOAD_TIMEOUT_MS };
		const answer = await request(access, `/invoice/${id}/download`, route);
		if (answer.status === 404)
			throw new ActionError('BillaBear has no invoice with this ID. Check the ID.');
		if (answer.status === 500) {
			throw new ActionError(
				'BillaBear could not make the file (500). It fails for a customer whose invoice format is set, so clear that on their page in BillaBear.',
			);
		}
		const isFile = filled(answer.headers['content-type']).startsWith('application/pdf');
		if (answer.status !== 200 || !isFile) throw unexpected(answer, SERVICE);
		const name = fileNameOf(answer, id);
		const file = { field, name, bytes: answer.bytes, mimeType: 'application/pdf' };
		return { ...withDetails(showInvoice(invoice), { fileName: name }), file };
	},
};

export const invoiceResource: Resource = {
	name: 'invoice',
	label: 'Invoice',
	operations: [getAll, download, charge],
};
