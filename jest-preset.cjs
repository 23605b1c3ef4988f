// `preset: 'mortise'`
const own = (name) => require.resolve(`./dist/plugins/jest/${name}.js`);

module.exports = {
  transform: { '\\.([cm]?[jt]s|[jt]sx)$': own('transformer') },
  // Mortise is published as ES modules, which Jest's `require` cannot load until they are compiled too.
  transformIgnorePatterns: ['/node_modules/(?!(.*/node_modules/)?mortise/dist/)'],
  resolver: own('resolver'),
  dependencyExtractor: own('dependency-extractor'),
};
