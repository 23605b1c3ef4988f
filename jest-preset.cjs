// `preset: 'mortise'`
const own = (name) => require.resolve(`./dist/plugins/jest/${name}.js`);

exports.transform = { '\\.([cm]?[jt]s|[jt]sx)$': own('transformer') };
// Mortise is published as ES modules, which Jest's `require` cannot load until they are compiled too.
exports.transformIgnorePatterns = ['/node_modules/(?!(.*/node_modules/)?mortise/dist/)'];
exports.resolver = own('resolver');
exports.dependencyExtractor = own('dependency-extractor');
