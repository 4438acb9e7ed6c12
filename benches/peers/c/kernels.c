/* The kernels in the manner of the C that Gibbon emits: recursion over packed bytes, with cursors
 * passed in and out, in regions of malloc'd chunks that double. One thread. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LIT, PLUS, REDIRECTION = 255 };
enum { LIT_BYTES = 9, LINK_BYTES = 9, FIRST_CHUNK = 1 << 16 };

/* A write cursor and its chunk's footer, which holds the chunk's size. */
typedef struct { char *at, *limit; } Out;
typedef struct { const char *end; uint64_t value; } Summed;
typedef struct { const char *end; Out out; } Rewritten;

static Out chunk(size_t size) {
    char *start = malloc(size + sizeof size);
    if (!start) abort();
    memcpy(start + size, &size, sizeof size);
    return (Out){start, start + size};
}

static __attribute__((noinline, cold)) Out grow(Out out) {
    size_t size;
    memcpy(&size, out.limit, sizeof size);
    Out next = chunk(2 * size);
    *out.at = (char)REDIRECTION;
    memcpy(out.at + 1, &next.at, sizeof next.at);
    return next;
}

static inline Out room(Out out) { return out.at + LIT_BYTES + LINK_BYTES > out.limit ? grow(out) : out; }

static inline Out lit(Out out, uint64_t n) {
    out = room(out);
    *out.at = LIT;
    memcpy(out.at + 1, &n, sizeof n);
    out.at += LIT_BYTES;
    return out;
}

static inline Out plus(Out out) {
    out = room(out);
    *out.at++ = PLUS;
    return out;
}

static inline uint64_t payload(const char *at) {
    uint64_t n;
    memcpy(&n, at + 1, sizeof n);
    return n;
}

static inline const char *follow(const char *at) {
    return __builtin_expect((uint8_t)*at == REDIRECTION, 0) ? (const char *)payload(at) : at;
}

static Out balanced(Out out, int height, uint64_t seed) {
    if (height == 0) return lit(out, seed);
    return balanced(balanced(plus(out), height - 1, 2 * seed), height - 1, 2 * seed + 1);
}

static inline uint64_t left_seed(uint64_t seed) { return seed * 6364136223846793005u + 1442695040888963407u; }
static inline uint64_t right_seed(uint64_t seed) { return seed * 2862933555777941757u + 3037000493u; }

static Out irregular(Out out, uint64_t leaves, uint64_t seed) {
    if (leaves == 1) return lit(out, seed >> 33);
    uint64_t share = 1 + ((seed >> 33) * (leaves - 1) >> 31);
    return irregular(irregular(plus(out), share, left_seed(seed)), leaves - share, right_seed(seed));
}

static Summed total(const char *at) {
    at = follow(at);
    if (*at == LIT) return (Summed){at + LIT_BYTES, payload(at)};
    Summed a = total(at + 1), b = total(a.end);
    return (Summed){b.end, a.value + b.value};
}

static Rewritten add1(const char *at, Out out) {
    at = follow(at);
    if (*at == LIT) return (Rewritten){at + LIT_BYTES, lit(out, payload(at) + 1)};
    Rewritten a = add1(at + 1, plus(out));
    return add1(a.end, a.out);
}

static Rewritten const_fold(const char *at, Out out) {
    at = follow(at);
    if (*at == LIT) return (Rewritten){at + LIT_BYTES, lit(out, payload(at))};
    const char *first = follow(at + 1);
    if (*first == LIT) {
        const char *second = follow(first + LIT_BYTES);
        if (*second == LIT) return (Rewritten){second + LIT_BYTES, lit(out, payload(first) + payload(second))};
    }
    Rewritten a = const_fold(first, plus(out));
    return const_fold(a.end, a.out);
}

static Summed checksum(const char *at, uint64_t acc) {
    at = follow(at);
    if (*at == LIT) return (Summed){at + LIT_BYTES, acc * 3 + payload(at)};
    Summed a = checksum(at + 1, acc + 1);
    return checksum(a.end, a.value);
}

static const char *build(const char *task, int size) {
    Out out = chunk(FIRST_CHUNK);
    if (strstr(task, "-random")) irregular(out, (uint64_t)1 << size, left_seed(size));
    else balanced(out, size, size);
    return out.at;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static int is(const char *task, const char *pass) { return strncmp(task, pass, strlen(pass)) == 0; }

int main(int argc, char **argv) {
    if (argc != 5) return fputs("usage: --bench-prog TASK --size-param SIZE\n", stderr), 1;
    const char *task = argv[2];
    int size = atoi(argv[4]);
    const char *input = is(task, "build") ? NULL : build(task, size), *output = NULL;
    volatile uint64_t sum = 0;

    double start = now();
    if (is(task, "build")) output = build(task, size);
    else if (is(task, "sum")) sum = total(input).value;
    else {
        Out out = chunk(FIRST_CHUNK);
        (is(task, "add1") ? add1 : const_fold)(input, out);
        output = out.at;
    }
    printf("SELFTIMED: %e\n", now() - start);
    printf("%lld\n", (long long)(output ? checksum(output, 0).value : sum));
}
