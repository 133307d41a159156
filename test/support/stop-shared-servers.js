// With --runInBand the tests run in jest's main process, which then holds the shared servers.
module.exports = require('./shared-servers').stopAll;
