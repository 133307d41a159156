// What each operation answers when it is given a sample's id or email.
import type { Samples } from '../../common/action/operation';
import { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import type { Status } from '../../common/item/types';
import { account, client, subscription } from '../api/samples';
import { showAccount, showClient, showSubscription } from './show';

const IN_STATUS: Partial<Record<Status, JsonObject>> = {
	pending: { status: 'pending', condition: 'new', renew_count: 0 },
	past_due: { status: 'pending', condition: 'activated' },
	cancelling: { stop_dt: '2099-12-31 00:00:00+0000' },
	cancelled: { status: 'archive' },
};

export const samples: Samples = {
	customer: ({ email }) =>
		showClient(new Fields({ ...client, c_email_billing: email ?? client.c_email_billing })),
	account: () => showAccount(new Fields(account)),
	subscription: ({ status }) =>
		showSubscription(new Fields({ ...subscription, ...(status && IN_STATUS[status]) })),
};
