import type { Icon, ICredentialType, INodeProperties } from 'n8n-workflow';

import {
	currencyFields,
	section,
	webhookSecretField,
} from '../nodes/common/editor/credentialFields';

export class BillaBearApi implements ICredentialType {
	name = 'billaBearApi';

	displayName = 'BillaBear API';

	icon: Icon = { light: 'file:../icons/billabear.svg', dark: 'file:../icons/billabear.dark.svg' };

	documentationUrl = 'https://github.com/billabear/billabear';

	properties: INodeProperties[] = [
		webhookSecretField,
		...currencyFields,
		section(
			'apiNotice',
			'The fields below are for the BillaBear node, the Polling Trigger and the option Look Up Details.',
		),
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			default: '',
			placeholder: 'e.g. https://billing.example.com',
			hint: 'The address at which you open BillaBear',
		},
		{
			displayName: 'API Key',
			name: 'apiKey',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			hint: 'From Developers > API Keys in BillaBear. Keys expire.',
		},
	];
}
