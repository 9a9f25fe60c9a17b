#!/usr/bin/env bash
# recognizers.sh [SECONDS] [LIBFUZZER-FLAG...]: fuzzes generated recognizers, under ASan and UBSan. Needs clang.
# The time is shared among the specs in $FUZZ_SPECS, by default a list that has every feature of the runtime.
# A + after a spec captures all its rules.
# The programs, their corpora and any failing input are kept in $FUZZ_FOLDER, by default build/fuzz-recognizers.
set -euo pipefail
cd "$(dirname "$0")/../.."
zgc=${ZGC:-build/zgc}
defaults=(samples/json.zg{,+} samples/formats/{bencode,http-chunked,png-chunks,attributes,cbor,der}.zg samples/formats/msgpack.zg+
    samples/languages/lua.zg samples/query/select.zg+ bench/workloads/{access-log,russian}.zg bench/workloads/ladder.zg+
    tests/cases/grammars/{anbncn,partition,tokens,unicode}.zg tests/cases/grammars/gated-cycle.zg+ tests/cases/scoped/scoped-nested.zg
    tests/cases/machines/{flip-square,two-way-abc}.zg samples/machines/{substring-2dpda,two-stocks-growing}.zg tests/c/*.zg)
read -ra specs <<<"${FUZZ_SPECS:-${defaults[*]}}"
seconds=$(((${1:-600} + ${#specs[@]} - 1) / ${#specs[@]}))

for spec in "${specs[@]}"; do
    folder=${FUZZ_FOLDER:-build/fuzz-recognizers}/$(basename "$spec" .zg)
    capture=() define=()
    if [[ $spec == *+ ]]; then
        spec=${spec%+} capture=(--capture all) define=(-DCAPTURES)
    fi
    mkdir -p "$folder/corpus"
    "$zgc" "$spec" "${capture[@]}" -d -o "$folder/recog.c"
    clang -std=c99 -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -I"$folder" "${define[@]}" \
        -o "$folder/recognizer" tests/fuzz/recognizers.c "$folder/recog.c"

    # A seed is a member of the language, and two bytes of settings.
    number=0
    { "$zgc" sample "$spec" --count 20 || true; } | while IFS= read -r member; do
        number=$((number + 1))
        printf '%bAz' "$member" >"$folder/corpus/sample-$number"
    done

    echo "== $spec" >&2
    "$folder/recognizer" -max_total_time="$seconds" -max_len=256 -timeout=10 -artifact_prefix="$folder/" \
        -print_final_stats=1 "${@:2}" "$folder/corpus"
done
