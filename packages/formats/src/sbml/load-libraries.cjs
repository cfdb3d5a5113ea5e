// Only SBML needs these. Only `require` is both lazy and synchronous.
exports.loadSaxes = () => require('saxes');
// Its entry for Node would load worker threads, which nothing here uses.
exports.loadFflate = () => require('fflate/browser');
