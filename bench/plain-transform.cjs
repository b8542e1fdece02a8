// The usual jscodeshift recipe: find, replace, toSource().
module.exports = (file, { jscodeshift: j }) => {
  const root = j(file.source);
  const calls = (name) => root.find(j.CallExpression, { callee: { name } });
  const assert = (...args) => j.callExpression(j.identifier('assert'), args);
  calls('assert_equal').replaceWith(({ node }) => {
    const [a, b, ...rest] = node.arguments;
    return assert(j.binaryExpression('===', a, b), ...rest);
  });
  calls('assert_true').replaceWith(({ node }) => assert(...node.arguments));
  return root.toSource();
};
module.exports.parser = 'ts';
