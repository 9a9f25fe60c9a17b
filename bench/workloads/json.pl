# Marpa::R2 on JSON, with strings and numbers as lexemes. It reads the file, and builds no tree.
use strict;
use warnings;
use Marpa::R2;

my $source = <<'GRAMMAR';
text    ::= value
value   ::= string | number | 'true' | 'false' | 'null' | '[' values ']' | '{' members '}'
values  ::= value* separator => comma proper => 1
members ::= member* separator => comma proper => 1
member  ::= string ':' value
comma     ~ ','
string    ~ '"' letters '"'
letters   ~ letter*
letter    ~ [^"\x5c\x00-\x1f] | [\x5c] ["\x5c/bfnrt] | [\x5c] 'u' hex hex hex hex
hex       ~ [0-9a-fA-F]
number    ~ minus whole fraction exponent
minus     ~ '-'
minus     ~
whole     ~ '0' | [1-9] | [1-9] digits
fraction  ~ '.' digits
fraction  ~
exponent  ~ [eE] digits | [eE] [+-] digits
exponent  ~
digits    ~ [0-9]+
:discard  ~ blanks
blanks    ~ [ \t\r\n]+
GRAMMAR

my $text = do { local $/; <> };
my $grammar = Marpa::R2::Scanless::G->new({ source => \$source });
my $reader = Marpa::R2::Scanless::R->new({ grammar => $grammar });
$reader->read(\$text);
my (undef, $lexemes) = $reader->last_completed('text');
exit(defined $lexemes ? 0 : 1);
