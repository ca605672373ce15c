// IEC 61131-3 structured text, and the dialects of GX Works.
// The input is Source.code: upper case, with the comments blanked.
// Each token eats the space after it. `tree` builds bodies and expressions, and `unit` the declarations.
// Start rules: File, Statements, Value, InitialValues, DataType

{
  const { tree, unit, works } = options;
}

File = _ Declaration*

// The pieces of text that an XML file or a label table holds.
Statements = _ @Body

Value = _ @Expression

InitialValues = _ @Initial

DataType = _ @Type

Declaration = Types / Pou / Configuration / Globals / Foreign

Foreign "a declaration" = word:$("METHOD" / "PROPERTY" / "ACTION" / "INTERFACE" / "NAMESPACE" / "INITIAL_STEP" / "VAR_CONFIG") K Name
  { tree.lacks(`${word} declarations`, offset()); }

// Types

Types = start:Here "TYPE" K types:TypeDeclaration* "END_TYPE" K (";" _)? { unit.addTypes(start, types); }

TypeDeclaration = start:Here name:Name ":" _ definition:Definition { return unit.type(start, name, definition); }

Definition
  = "STRUCT" K members:Labels* "END_STRUCT" K (";" _)? { return { kind: 'structure', members: members.flat() }; }
  / type:Type initial:(":=" _ @Initial)? ";" _ { return { kind: 'alias', type, initial }; }

Type
  = "ARRAY" K "[" _ ranges:Bounds|1.., "," _| "]" _ "OF" K Deeper element:Type
    { return tree.leave(tree.array(ranges, element, offset())); }
  / "STRING" K [[(] _ length:Size [\])] _ { return tree.text(length, offset()); }
  / &{ return unit; } "(" _ values:Named|1.., "," _| ")" _ base:Name? { return unit.enumeration(values, tree.namedType(base ?? 'INT'), offset()); }
  / &{ return !works; } ("POINTER" K "TO" / "REFERENCE" K "TO" / "REF_TO") K { tree.lacks('Pointers and references', offset()); }
  / &{ return !works; } Name "(" _ Bounds ")" { tree.lacks('Subranges', offset()); }
  / name:Name { return tree.namedType(name, works); }

Named = name:Name value:(":=" _ @Operand)? { return { name, value }; }

Bounds = first:Size ".." _ last:Size { return [first, last]; }

// Only a whole file has the constants that an expression may name.
Size = &{ return unit; } @Expression / value:Whole { return { kind: 'integer', value }; }

// Labels

Section = kind:SectionKind qualifiers:Qualifier* labels:Labels* "END_VAR" K (";" _)?
  { return unit.section(kind, qualifiers, labels.flat()); }

SectionKind "VAR" = @$("VAR" ("_INPUT" / "_OUTPUT" / "_IN_OUT" / "_EXTERNAL" / "_GLOBAL" / "_TEMP")?) K

Qualifier = @("CONSTANT" / "RETAIN" / "NON_RETAIN" / @"PERSISTENT" !(_ [:,] / [A-Z0-9_])) K

Labels = names:Declared|1.., "," _| address:("AT" K @Address)? ":" _ type:Type initial:(":=" _ @Initial)? ";" _
  { return unit.labels(names, address, type, initial, range()); }

Declared = name:Name { return { name, start: offset() }; }

Address "an address" = @$("%" [IQM] [XBWDL]? [0-9]+ ("." [0-9]+)*) _

Initial
  = "[" _ items:Repeated|1.., "," _| "]" _ { return tree.elements(items, offset()); }
  / value:InitialValue { return [value]; }

Repeated
  = count:Whole "(" _ value:InitialValue ")" _ { return { count, value }; }
  / value:InitialValue { return { count: 1, value }; }

// The members of a structure, (Q := TRUE), are held as a call without a name.
InitialValue
  = &("(" _ Name ":=") "(" _ Deeper members:InitialMember|1.., "," _| ")" _
    { return tree.leave({ kind: 'call', name: '', arguments: members, at: tree.at(offset()) }); }
  / "[" { tree.lacks('Lists inside a list of initial values', offset()); }
  / Expression

InitialMember
  = name:Name ":=" _ &"[" values:Initial
    { return { name, value: { kind: 'call', name: '[]', arguments: values.map((value) => ({ value })) } }; }
  / name:Name ":=" _ value:InitialValue { return { name, value }; }

// POUs

Pou
  = "FUNCTION_BLOCK" K head:Head content:Content "END_FUNCTION_BLOCK" K { unit.addPou('functionBlock', offset(), head, content); }
  / "FUNCTION" K head:FunctionHead content:Content "END_FUNCTION" K { unit.addPou('function', offset(), head, content); }
  / "PROGRAM" K head:Head content:Content "END_PROGRAM" K { unit.addPou('program', offset(), head, content); }

Head = name:Name NoInheritance { return unit.head(name, undefined, range()); }

NoInheritance = (("EXTENDS" / "IMPLEMENTS") K Name { tree.lacks('Inheritance and interfaces', offset()); })?

FunctionHead = name:Name ":" _ type:Type { return unit.head(name, type, range()); }

Content = sections:Section* statements:Body { return { labels: sections.flat(), statements }; }

// Configuration

Configuration = "CONFIGURATION" K name:Name (Globals / Resource / Task / Instance)* "END_CONFIGURATION" K
  { unit.configure(name, offset()); }

Globals = &"VAR_GLOBAL" labels:Section { unit.addGlobals(labels); }

Resource = "RESOURCE" K Name "ON" K Name (Globals / Task / Instance)* "END_RESOURCE" K

Task = "TASK" K name:Name settings:Arguments ";" _ { unit.addTask(name, settings, range()); }

Instance = "PROGRAM" K retain:("RETAIN" K)? Name task:("WITH" K @Name)? ":" _ program:Name ";" _
  { unit.addInstance(program, task, retain !== null, offset()); }

// Statements

Body = Deeper items:Item* { return tree.leave(tree.body(items, range(), false)); }

// A comment on the line that opens it is left as the remark of the enclosing statement.
FirstBody = Deeper items:Item* { return tree.leave(tree.body(items, range(), true)); }

// CODESYS needs no semicolon after END_IF and its like.
Item
  = statement:Statement
    (";" _ / &{ return !works && /^(if|case|for|while|repeat)$/.test(statement.kind); })
    { return tree.item(statement, range()); }
  / ";" _ { return tree.item(null, range()); }

Statement
  = target:Variable rest:(":=" _ @Expression / Arguments)
    { return Array.isArray(rest) ? { kind: 'invoke', callee: target, arguments: rest } : { kind: 'assign', target, value: rest }; }
  / &{ return works; } "TO" K list:Arguments
    { return { kind: 'invoke', callee: tree.variable('TO', [], offset()), arguments: list }; }
  / "IF" K condition:Expression "THEN" K body:FirstBody more:Elsif* otherwise:Else? "END_IF" K
    { return { kind: 'if', branches: tree.branches([{ condition, body }, ...more], offset()), ...(otherwise && { otherwise }) }; }
  / "CASE" K selector:Expression "OF" K arms:Arm+ otherwise:Else? "END_CASE" K
    { return { kind: 'case', selector, arms, ...(otherwise && { otherwise }) }; }
  / "FOR" K counter:Name ":=" _ from:Expression "TO" K to:Expression by:("BY" K @Expression)? "DO" K body:FirstBody "END_FOR" K
    { return { kind: 'for', counter, from, to, ...(by && { by }), body }; }
  / "WHILE" K condition:Expression "DO" K body:FirstBody "END_WHILE" K { return { kind: 'while', condition, body }; }
  / "REPEAT" K body:FirstBody "UNTIL" K until:Expression "END_REPEAT" K { return { kind: 'repeat', body, until }; }
  / "EXIT" K { return { kind: 'exit' }; }
  / "RETURN" K { return { kind: 'return' }; }
  / !{ return works; } @Lacking

Lacking "a statement" = Foreign / word:("CONTINUE" / "JMP") K Name? ";" { tree.lacks(`${word} statements`, offset()); }

Elsif = "ELSIF" K condition:Expression "THEN" K body:Body { return { condition, body }; }

Else = "ELSE" K @Body

Arm = values:ArmValue|1.., "," _| ":" _ body:Body { return { values, body: tree.introduce(body, offset()) }; }

ArmValue = from:Operand to:(".." _ @Operand)? { return to ? { from, to } : { from }; }

// Expressions. Operators are read as a flat list, and `tree` applies their precedence.

Expression = head:Operand tail:(Here Operator Operand)* { return tail.length ? tree.operations(head, tail) : head; }

Operator "an operator"
  = @$([=+/&-] / "<" [=>]? / ">" "="? / "*" "*"?) _
  / @("AND" / "OR" / "XOR" / "MOD") K

Operand
  = Reference
  / Literal
  / Enumerated
  / "(" _ Deeper value:Expression ")" _ { return tree.leave(value); }
  / operator:Sign Deeper operand:Operand powers:Power*
    { return tree.leave(tree.unary(operator, tree.operations(operand, powers), offset())); }
  / name:OperatorFunction list:Arguments { return { kind: 'call', name, arguments: list, at: tree.at(offset()) }; }

// In GX Works -a ** b is -(a ** b). In the grammar of IEC 61131-3 the sign comes first.
Power "an operator" = &{ return works; } @Here @"**" _ @Operand

Enumerated "a value" = &{ return !works; } name:$([A-Z_] [A-Z0-9_]* "#" [A-Z_] [A-Z0-9_]*) K
  { return tree.variable(tree.spelling(offset(), name.length), [], offset()); }

Sign "a value" = @"NOT" K / @[+-] _

OperatorFunction "a value" = @("AND" / "OR" / "XOR" / "MOD" / &{ return works; } @"TO") K &"("

Reference = name:(Direct / Name) rest:(list:Arguments { return { list }; } / Selector*)
  { return rest.list ? { kind: 'call', name, arguments: rest.list, at: tree.at(offset()) } : tree.variable(name, rest, offset()); }

Variable = name:(Direct / Name) selectors:Selector* { return tree.variable(name, selectors, offset()); }

Selector
  = "." !"." _ @(Name / BitNumber)
  / "[" _ Deeper subscripts:Expression|1.., "," _| "]" _ { return tree.leave(subscripts); }

Arguments = "(" _ Deeper list:Argument|.., "," _| ")" _ { return tree.leave(list); }

Argument
  = name:Name arrow:(":=" / "=>") _ value:Expression { return arrow === '=>' ? { name, output: true, value } : { name, value }; }
  / value:Expression { return { value }; }

// Tokens

Literal "a value" = literal:(Number / Boolean / Time / Date / Typed / String) K { literal.at = tree.at(offset()); return literal; }

Boolean
  = ("TRUE" / "BOOL#" ("TRUE" / "1")) { return { kind: 'boolean', value: true }; }
  / ("FALSE" / "BOOL#" ("FALSE" / "0")) { return { kind: 'boolean', value: false }; }

Number = [0-9] [0-9_]* ("#" [0-9A-Z_]+ / ("." [0-9] [0-9_]*)? ("E" [+-]? [0-9]+)?) { return tree.number(text(), offset()); }

Time = ("TIME#" / "T#") span:$("-"? [0-9] ([0-9A-Z_] / "." [0-9])*) { return tree.time(span, offset()); }

Date = ("DATE_AND_TIME" / "TIME_OF_DAY" / "DATE" / "TOD" / "DT" / "D") "#" [0-9] { tree.lacks('Dates and times of day', offset()); }

Typed = type:$[A-Z]+ "#" sign:[+-]? number:Number { return tree.typed(type, sign === '-', number, offset()); }

String = ("'" ("$" . / [^'$\r\n])* "'" / &{ return works; } '"' ("$" . / [^"$\r\n])* '"') { return tree.string(range()); }

// The devices and constants of GX Works that are not spelt like a name. They are held as names, for the CPU to settle.
Direct "a name" = &{ return works; } @$(
    "K" [+-] [0-9]+ ([ZV] [0-9]*)?
  / "E" ([+-] [0-9]+ ("." [0-9]+)? / [0-9]+ "." [0-9]+) ("E" [+-]? [0-9]+ / [+-] [0-9]+ !".")?
  / "%" [IQM] [XWDL]? [0-9]+ ("." [0-9]+)*
  / ("@" ([UJ] [0-9A-Z]+ [\\¥₩])? / [UJ] [0-9A-Z]+ [\\¥₩]) [A-Z] [0-9A-Z]* DataSuffix?
  / [A-Z]+ [0-9] [0-9A-Z]* DataSuffix
  / ("W" / "SW") [0-9A-Z]+ DataSuffix) K

DataSuffix = ":" ("UD" / "ED" / [UDE]) ![A-Z0-9_\\¥₩\u0080-\uFFFF]

BitNumber "a name" = @$([0-9] (&{ return works; } [A-Z] / [0-9])*) K

Whole "a whole number" = digits:$([+-]? [0-9] [0-9_]*) _ { return Number(digits.replaceAll('_', '')); }

Name "a name" = word:$([A-Z_\u0080-\uFFFF] [A-Z0-9_\u0080-\uFFFF]*) !"#" !{ return tree.isKeyword(word); } _
  { return tree.name(offset(), word.length); }

Here = "" { return offset(); }

Deeper = "" { tree.enter(offset()); }

// The end of a keyword.
K "a space" = ![A-Z0-9_\u0080-\uFFFF] _

_ "a space" = [ \t\r\n]*
