// The Auspex language. The compiler removes the line ends that do not end a statement (inside
// round or square brackets, after an operator or a comma) before the parser sees them.
grammar Auspex;

spec : (NEWLINE | statement)* EOF ;

statement
    : SEED value=NUMBER NEWLINE                                                                # seed
    | IMPORT path=STRING NEWLINE                                                               # inclusion
    | word=(LET | DATA | SERIES | MODEL | FORECAST) name parameters? ASSIGN expression NEWLINE # binding
    | word=(SYSTEM | COLLECTIVE | PERTURBATION | EXPERT | DECISION) name entries               # block
    | EXPECT expression NEWLINE                                                                # expect
    | REPORT title=STRING items                                                                # report
    ;

parameters : LPAREN arguments? RPAREN ;

entries : NEWLINE* LBRACE (NEWLINE | entry)* RBRACE ;

entry
    : name COLON expression NEWLINE                                # option
    | word=(PARAM | STATE) unknown (COMMA unknown)* NEWLINE        # unknowns
    | GIVEN that=expression (TILDE prior=expression)? NEWLINE      # given
    | left=expression op=(TILDE | ASSIGN) right=expression NEWLINE # equation
    ;

unknown : name (ASSIGN expression)? ;

items : NEWLINE* LBRACE (NEWLINE | item)* RBRACE ;

item
    : SHOW shown (COMMA shown)* NEWLINE # show
    | (TEXT | HEADING) STRING NEWLINE   # text
    ;

shown : expression (AS title=STRING (IN unit=STRING)?)? ;

expression
    : NOT expression                  # not
    | expression AND expression       # and
    | expression OR expression        # or
    | sum (comparator sum)*           # comparison
    ;

comparator : LT | LE | GT | GE | EQ | NE | IN ;

// The power binds tighter than a sign on its left, so -x^2 is -(x^2), and 2^-1 is allowed.
sum
    : sum DOT name                                             # field
    | sum LBRACKET expression RBRACKET                         # index
    | <assoc=right> sum op=CARET sum                           # power
    | op=(MINUS | PLUS) sum                                    # sign
    | sum op=(STAR | SLASH) sum                                # product
    | sum op=(PLUS | MINUS) sum                                # addition
    | sum op=RANGE sum                                         # range
    | name LPAREN arguments? RPAREN                            # call
    | LBRACKET (arguments clause*)? RBRACKET                   # collection
    | LPAREN expression RPAREN                                 # group
    | name                                                     # reference
    | NUMBER                                                   # number
    | STRING                                                   # string
    | (TRUE | FALSE)                                           # truth
    ;

clause : FOR name IN expression | IF expression ;

arguments : argument (COMMA argument)* COMMA? ;

// `name = value` is a habit from R and Python; it is parsed so that the error can give advice.
argument : ((name | label=STRING) separator=(COLON | ASSIGN))? expression ;

name
    : NAME | SEED | IMPORT | LET | DATA | SERIES | MODEL | FORECAST | SYSTEM | COLLECTIVE
    | PERTURBATION | EXPERT | DECISION | EXPECT | REPORT | SHOW | TEXT | PARAM | STATE | GIVEN | FOR | IN | IF | AS | HEADING
    ;

SEED : 'seed' ;
IMPORT : 'import' ;
LET : 'let' ;
DATA : 'data' ;
SERIES : 'series' ;
MODEL : 'model' ;
FORECAST : 'forecast' ;
SYSTEM : 'system' ;
COLLECTIVE : 'collective' ;
PERTURBATION : 'perturbation' ;
EXPERT : 'expert' ;
DECISION : 'decision' ;
EXPECT : 'expect' ;
REPORT : 'report' ;
SHOW : 'show' ;
TEXT : 'text' ;
HEADING : 'heading' ;
AS : 'as' ;
PARAM : 'param' ;
STATE : 'state' ;
GIVEN : 'given' ;
FOR : 'for' ;
IN : 'in' ;
IF : 'if' ;
TRUE : 'true' ;
FALSE : 'false' ;
AND : 'and' ;
OR : 'or' ;
NOT : 'not' ;

LE : '<=' ;
GE : '>=' ;
EQ : '==' ;
NE : '!=' ;
LT : '<' ;
GT : '>' ;
ASSIGN : '=' ;
TILDE : '~' ;
PLUS : '+' ;
MINUS : '-' ;
STAR : '*' ;
SLASH : '/' ;
CARET : '^' ;
RANGE : '..' ;
DOT : '.' ;
COMMA : ',' ;
COLON : ':' ;
LPAREN : '(' ;
RPAREN : ')' ;
LBRACKET : '[' ;
RBRACKET : ']' ;
LBRACE : '{' ;
RBRACE : '}' ;

NUMBER : ([0-9]+ ('.' [0-9]+)? | '.' [0-9]+) ([eE] [+-]? [0-9]+)? ;
STRING : '"' (~["\\\r\n] | '\\' ~[\r\n])* '"' ;
UNCLOSED_STRING : '"' (~["\\\r\n] | '\\' ~[\r\n])* ;
NAME : [\p{L}_] [\p{L}\p{M}\p{N}_]* ;
NEWLINE : '\r'? '\n' | '\r' ;
COMMENT : '#' ~[\r\n]* -> channel(HIDDEN) ;
SPACE : [ \t]+ -> skip ;
STRAY : . ;
