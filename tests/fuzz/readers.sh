#!/usr/bin/env bash
# readers.sh [SECONDS] [LIBFUZZER-FLAG...]: fuzzes every reader and the printer, under ASan and UBSan. Needs clang.
# The program, its corpus and any failing input are kept in $FUZZ_FOLDER, by default build/fuzz-readers.
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=${FUZZ_FOLDER:-build/fuzz-readers}
mkdir -p "$folder/corpus"

for parser in grammar/*.y; do
    name=$(basename "$parser" .y)
    bison -d -o "$folder/$name.tab.c" "$parser"
    flex -o "$folder/$name.lex.c" "grammar/$name.l"
done
clang -std=c11 -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    -D_XOPEN_SOURCE=700 -DARENA_BLOCK_EACH -Isrc -Igen -I"$folder" -o "$folder/readers" \
    tests/fuzz/readers.c src/{read,read/*,syntax}/*.c src/words/traits.c gen/runtime/core/bounds.c \
    src/base/{arena,diagnostics,files,graph,intern,text,utf8,ways}.c \
    "$folder"/*.c -lexpat

# A seed is a spec after one byte that names its format.
number=0
for extension in zg abnf jff cfg y; do
    find tests/cases samples -name "*.$extension" ! -name 'random-0*' | while read -r spec; do
        { printf %s $number && cat "$spec"; } >"$folder/corpus/${spec//\//-}"
    done
    number=$((number + 1))
done

"$folder/readers" -max_total_time="${1:-600}" -max_len=2048 -timeout=10 -dict=tests/fuzz/readers.dict \
    -artifact_prefix="$folder/" -print_final_stats=1 "${@:2}" "$folder/corpus"
