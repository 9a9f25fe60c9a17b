# The baseline for mutual.zg: Marpa::R2 (Debian: libmarpa-r2-perl) reads the file, and builds no tree.
use strict;
use warnings;
use Marpa::R2;

my $text = do { local $/; <> };
my $grammar = Marpa::R2::Scanless::G->new({ source => \"E ::= T '+' E | 'a'\nT ::= E '+' T | 'a'" });
my $reader = Marpa::R2::Scanless::R->new({ grammar => $grammar, too_many_earley_items => 0 });
eval { $reader->read(\$text); 1 } or exit 1;
my (undef, $length) = $reader->last_completed('E');
exit($length == length $text ? 0 : 1);
