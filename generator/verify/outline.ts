// A module's syntax as named parts, so that two modules compare whatever their layout.
import { ts } from 'ts-morph';
import { reals } from '../mathjs.js';

/** A constant, one entry of an object or a list, or a whole function or type. */
export interface Part {
  readonly tokens: { readonly token: string; readonly node: ts.Node }[];
}

const real = reals(20);

/** Numbers compare as decimals: an edit of the 17th digit may leave the double as it was. */
function tokenOf(node: ts.Node): string {
  if (ts.isNumericLiteral(node)) return real(node.getText().replaceAll('_', '')).toString();
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    return `${node.kind}:${node.operator}`;
  }
  if (ts.isVariableDeclarationList(node))
    return `${node.kind}:${node.flags & ts.NodeFlags.BlockScoped}`;
  return `${node.kind}:${'text' in node ? node.text : ''}`;
}

function keyOf({ name }: ts.PropertyAssignment): string {
  return ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : name.getText();
}

/** In CommonJS an export is an assignment: "exports.ipsp2 = { … }". */
function exportedName(statement: ts.Statement): string | undefined {
  const value = ts.isExpressionStatement(statement) && statement.expression;
  if (!value || !ts.isBinaryExpression(value) || !ts.isObjectLiteralExpression(value.right))
    return undefined;
  return /^exports\.(\w+)$/.exec(value.left.getText())?.[1];
}

function nameOf(statement: ts.Statement): string {
  const [first] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  const { name } = first ?? (statement as ts.DeclarationStatement);
  return (
    name?.getText() ?? (ts.isExportAssignment(statement) ? 'the default export' : 'a statement')
  );
}

/** The parts by path: "MAIN_FORCING_1[0].re", "ipsp2.main.order", "prepareMain". */
export function outlineOf(file: ts.SourceFile): Map<string, Part> {
  const parts = new Map<string, Part>();
  const record = (path: string, token: string, node: ts.Node) => {
    if (!parts.has(path)) parts.set(path, { tokens: [] });
    parts.get(path)!.tokens.push({ token, node });
  };
  const visit = (node: ts.Node, path: string, isData: boolean): void => {
    if (ts.isParenthesizedExpression(node)) return visit(node.expression, path, isData);
    record(path, tokenOf(node), node);
    if (isData && ts.isArrayLiteralExpression(node)) {
      node.elements.forEach((element, j) => visit(element, `${path}[${j}]`, true));
    } else {
      node.forEachChild((child) => {
        if (!isData || !ts.isPropertyAssignment(child)) visit(child, path, isData);
        else visit(child.initializer, `${path}.${keyOf(child)}`, true);
      });
    }
    record(path, 'end', node);
  };
  for (const statement of file.statements) {
    const exported = exportedName(statement);
    visit(
      statement,
      exported ?? nameOf(statement),
      !!exported || ts.isVariableStatement(statement),
    );
  }
  return parts;
}

/** The value of a literal made of objects, lists and plain values. Nothing is executed. */
export function literalValue(node: ts.Node): unknown {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  if (ts.isArrayLiteralExpression(node)) return node.elements.map(literalValue);
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const fields = node.properties.filter(ts.isPropertyAssignment);
  return Object.fromEntries(fields.map((field) => [keyOf(field), literalValue(field.initializer)]));
}
