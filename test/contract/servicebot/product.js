const { startServicebot } = require('../../../dev/stand-ins/servicebot');
const { actions } = require('../../../dist/nodes/Servicebot/actions');

const servicebot = {
	type: 'servicebot',
	actions,
	variables: {
		baseUrl: 'CONTRACT_SERVICEBOT_URL',
		email: 'CONTRACT_SERVICEBOT_EMAIL',
		password: 'CONTRACT_SERVICEBOT_PASSWORD',
	},
	standIns: {
		'the stand-in for 0.9': () => startServicebot({ version: '0.9' }),
		'the stand-in for 0.11': () => startServicebot({ version: '0.11' }),
	},
};

module.exports = { servicebot };
