// Whether the installation has Stripe Billing switched on. The API does not show that setting, so
// one page of running subscriptions has to tell.
import { oncePerRun } from '../../../common/action/once';
import type { Access } from '../../../common/api/transport';
import type { Fields } from '../../../common/data/fields';
import { getList } from '../../api/client';
import { billerOf, type Biller } from '../../api/periods';

const billersInUse = oncePerRun(async (access): Promise<Biller[]> => {
	const running = await getList(access, '/subscription?status=active&per_page=100');
	return running
		.filter((each) => each.has('main_external_reference'))
		.map((each) => billerOf(each, Date.now()));
});

/** Who bills the customers that pay by card. Null where no running subscription tells. */
export async function billerOfCards(access: Access): Promise<Biller> {
	const billers = await billersInUse(access);
	return (['stripe', 'billabear'] as const).find((each) => billers.includes(each)) ?? null;
}

/** Where an imported subscription does not tell who bills it, the installation's others may. */
export async function findBiller(access: Access, subscription: Fields): Promise<Biller> {
	return billerOf(subscription, Date.now()) ?? (await billerOfCards(access));
}
