import type {
	IExecuteFunctions,
	IHookFunctions,
	INodeExecutionData,
	INodeType,
	INodeTypeDescription,
	IWebhookFunctions,
	IWebhookResponseData,
} from 'n8n-workflow';

import { credentialTestOf } from '../common/trigger/credentialTest';
import { triggerPanelOf, webhook, webhookProperties } from '../common/trigger/description';
import { output } from '../common/trigger/execute';
import { lookUpOption, modeOption } from '../common/trigger/options';
import { prepare } from '../common/trigger/prepare';
import { outputsOf, subtitleOf } from '../common/trigger/select';
import { receive } from '../common/trigger/webhook';
import { refEncodingOption } from './options';
import { provider } from './provider';

export class CaskTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Cask Protocol Trigger',
		name: 'caskTrigger',
		icon: { light: 'file:../../icons/cask.svg', dark: 'file:../../icons/cask.dark.svg' },
		group: ['trigger'],
		version: [1.1],
		subtitle: subtitleOf(provider),
		description: 'Starts the workflow on Cask subscription events from the webhook bridge',
		defaults: { name: 'Cask Protocol Trigger' },
		...triggerPanelOf(provider),
		inputs: [],
		outputs: outputsOf(provider),
		credentials: [{ name: 'caskChainApi', testedBy: 'caskChainApiTest' }],
		webhooks: [webhook],
		properties: webhookProperties(provider, {
			where:
				"Run Cask's webhook bridge with CASK_ENVIRONMENT=production and your WALLET_ADDRESS in mixed case. As WEBHOOK_ENDPOINT, paste",
			caution: 'events are lost while the bridge is down. The Cask Chain Trigger needs no bridge.',
			options: [
				modeOption,
				refEncodingOption,
				lookUpOption(
					'Confirm on Chain',
					'Whether to pass only events that the chain confirms, and add their time, amount and plan. Needs the RPC URL in the credential.',
				),
			],
		}),
	};

	methods = { credentialTest: { caskChainApiTest: credentialTestOf(provider) } };

	// The bridge is set up by hand, so there is nothing to create or delete.
	webhookMethods = {
		default: {
			async checkExists(this: IHookFunctions): Promise<boolean> {
				return await prepare(this, provider);
			},
			async create(this: IHookFunctions): Promise<boolean> {
				return true;
			},
			async delete(this: IHookFunctions): Promise<boolean> {
				return true;
			},
		},
	};

	async webhook(this: IWebhookFunctions): Promise<IWebhookResponseData> {
		return await receive(this, provider);
	}

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return await output(this, provider);
	}
}
