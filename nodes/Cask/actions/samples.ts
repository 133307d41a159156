// What each operation answers when it is given a sample's id.
import type { Samples } from '../../common/action/operation';
import type { ActionRecord } from '../../common/action/record';
import { sampleRevenue } from '../../common/action/sampleFigures';
import { Fields } from '../../common/data/fields';
import { amountOf } from '../../common/item/money';
import type { ToAmount } from '../../common/item/revenue/monthly';
import type { Status } from '../../common/item/types';
import { inMajor } from '../api/terms';
import { sampleSubscription } from '../events/samples';
import { showSubscription } from './show';

const subscription = (status: Status | null): ActionRecord =>
	showSubscription(new Fields(sampleSubscription(status)), 'auto');

const toAmount: ToAmount = (kind, minor, currency) =>
	amountOf(kind, inMajor(minor, new Fields(sampleSubscription(null))), minor, currency);

export const samples: Samples = {
	subscription: ({ status }) => subscription(status),
	revenue: () => sampleRevenue(subscription(null), toAmount),
};
