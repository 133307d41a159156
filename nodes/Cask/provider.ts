import type { Fields } from '../common/item/fields';
import { holdsContact, maskAt } from '../common/item/mask';
import type { Item } from '../common/item/types';
import { filled, type Form } from '../common/json';
import type { Access, Envelope, Provider } from '../common/provider';
import { toAddress } from './chain/abi';
import { isTestChain } from './chains';
import {
	admits,
	chainIdOf,
	credentialProblem,
	explorerOf,
	NO_RPC_URL,
	openDeployment,
	providersOf,
} from './deployment';
import { events } from './events';
import { normalize } from './normalize';
import { decodeRef } from './ref';
import { sample } from './samples';
import { verify } from './verify';

function whyForeign(body: Fields, credential: Form): string | undefined {
	const [chainId, providers] = [chainIdOf(credential), providersOf(credential)];
	if (chainId !== null && body.count('chainId') !== chainId) {
		return 'The event is from another chain than the Chain ID of the credential in n8n.';
	}
	return admits(providers, toAddress(body.at('args').json.provider))
		? undefined
		: 'The event is for another provider than the Provider Addresses of the credential in n8n.';
}

function open(body: Fields, credential: Form): Envelope | null {
	const event = body.word('event');
	if (event === null || !body.at('args').exists) return null;
	const chainId = body.count('chainId');
	return {
		event,
		testMode: isTestChain(chainId),
		foreign: whyForeign(body, credential),
		found: { explorerUrl: explorerOf(credential, chainId) },
	};
}

/** A ref that holds an email address gives it away in every encoding. */
function mask(item: Item): void {
	const { ref } = item.details;
	if (typeof ref === 'string' && holdsContact(decodeRef(ref, 'text') ?? '')) {
		maskAt(item, ['customer.reference', 'details.ref', 'raw.args.ref']);
	}
}

function setupProblem(credential: Form, options: Form): string | null {
	if (options.lookUp !== true) return null;
	return filled(credential.rpcUrl) === '' ? NO_RPC_URL : credentialProblem(credential);
}

async function testAccess(access: Access): Promise<void> {
	if (filled(access.credential.rpcUrl) !== '') await openDeployment(access);
}

export const provider: Provider = {
	id: 'cask',
	label: 'Cask Protocol',
	credential: 'caskChainApi',
	events,
	headline: 'SubscriptionRenewed',
	sample,
	open,
	normalize,
	mask,
	lookUp: verify,
	credentialProblem,
	setupProblem,
	testAccess,
};
