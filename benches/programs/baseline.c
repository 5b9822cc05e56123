/* The programs in this folder, in C with no run-time checks. `baseline tak.p` runs one.
   Integers have 32 bits for muPascal and 64 for Oat, as they do in those languages. */

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MASK = 1048575, SORTED = 500000, LETTERS = 600, LISTED = 5000 };

#define IN_BOTH_LANGUAGES(T)                                                        \
    static T tak_##T(T x, T y, T z) {                                               \
        if (y >= x) return z;                                                       \
        return tak_##T(tak_##T(x - 1, y, z), tak_##T(y - 1, z, x), tak_##T(z - 1, x, y)); \
    }                                                                               \
                                                                                    \
    static void sift_##T(T *a, T parent, T limit) {                                 \
        T held = a[parent];                                                         \
        for (T child; (child = 2 * parent + 1) < limit; parent = child) {           \
            if (child + 1 < limit && a[child + 1] > a[child]) child++;              \
            if (a[child] <= held) break;                                            \
            a[parent] = a[child];                                                   \
        }                                                                           \
        a[parent] = held;                                                           \
    }                                                                               \
                                                                                    \
    static T heapsort_##T(void) {                                                   \
        static T a[SORTED];                                                         \
        T seed = 7, digest = 0;                                                     \
        for (T i = 0; i < SORTED; i++) a[i] = seed = (seed * 1021 + 77) & MASK;     \
        for (T i = SORTED / 2 - 1; i >= 0; i--) sift_##T(a, i, SORTED);             \
        for (T last = SORTED - 1; last > 0; last--) {                               \
            T top = a[0];                                                           \
            a[0] = a[last];                                                         \
            a[last] = top;                                                          \
            sift_##T(a, 0, last);                                                   \
        }                                                                           \
        for (T i = 0; i < SORTED; i++) digest = (digest * 33 + a[i]) & MASK;        \
        return digest;                                                              \
    }                                                                               \
                                                                                    \
    static T least_##T(T a, T b) { return a < b ? a : b; }                          \
                                                                                    \
    static T edits_##T(void) {                                                      \
        static T first[LETTERS], second[LETTERS], cost[LETTERS + 1][LETTERS + 1];   \
        T total = 0;                                                                \
        for (T round = 1; round <= 80; round++) {                                   \
            for (T k = 0; k < LETTERS; k++) {                                       \
                first[k] = (k * k + round) & 15;                                    \
                second[k] = (k * round + 3) & 15;                                   \
            }                                                                       \
            for (T i = 0; i <= LETTERS; i++) cost[i][0] = cost[0][i] = i;           \
            for (T i = 1; i <= LETTERS; i++)                                        \
                for (T j = 1; j <= LETTERS; j++)                                    \
                    cost[i][j] = least_##T(                                         \
                        cost[i - 1][j - 1] + (first[i - 1] != second[j - 1]),       \
                        least_##T(cost[i - 1][j], cost[i][j - 1]) + 1);             \
            total += cost[LETTERS][LETTERS];                                        \
        }                                                                           \
        return total;                                                               \
    }                                                                               \
                                                                                    \
    static bool up_##T(T a, T b) { return a < b; }                                  \
    static bool down_##T(T a, T b) { return a > b; }                                \
                                                                                    \
    static T lists_##T(bool (*before)(T, T)) {                                      \
        struct cell { T item; struct cell *next; } head = {0, NULL}, *here;         \
        T seed = 7, sum = 0;                                                        \
        for (T i = 0; i < LISTED; i++) {                                            \
            seed = (seed * 1021 + 77) & MASK;                                       \
            for (here = &head; here->next && before(here->next->item, seed);)       \
                here = here->next;                                                  \
            struct cell *fresh = malloc(sizeof *fresh);                             \
            if (!fresh) abort();                                                    \
            *fresh = (struct cell){seed, here->next};                               \
            here->next = fresh;                                                     \
        }                                                                           \
        for (here = head.next; here; here = here->next)                             \
            sum = (sum * 33 + here->item) & MASK;                                   \
        return sum;                                                                 \
    }

IN_BOTH_LANGUAGES(int32_t)
IN_BOTH_LANGUAGES(int64_t)

static int spigot(void) {
    enum { DIGITS = 5000, TERMS = 2000 };
    static int place[TERMS];
    int sum = 0;
    for (int k = 2; k < TERMS; k++) place[k] = 1;
    for (int i = 0; i < DIGITS; i++) {
        int carry = 0;
        for (int k = TERMS - 1; k >= 2; k--) {
            carry += 10 * place[k];
            place[k] = carry % k;
            carry /= k;
        }
        sum += carry;
    }
    return sum;
}

enum { ROWS = 6, COLUMNS = 6, WIDTH = COLUMNS + 2 };
static bool is_free[(ROWS + 2) * WIDTH];
static int walks;

static void visit(int cell) {
    if (cell == ROWS * WIDTH + COLUMNS) {
        walks++;
        return;
    }
    is_free[cell] = false;
    if (is_free[cell + 1]) visit(cell + 1);
    if (is_free[cell - 1]) visit(cell - 1);
    if (is_free[cell + WIDTH]) visit(cell + WIDTH);
    if (is_free[cell - WIDTH]) visit(cell - WIDTH);
    is_free[cell] = true;
}

static int tours(void) {
    for (int row = 1; row <= ROWS; row++)
        for (int column = 1; column <= COLUMNS; column++) is_free[row * WIDTH + column] = true;
    visit(WIDTH + 1);
    return walks;
}

static bool is(const char *file, const char *name) {
    return strncmp(file, name, strlen(name)) == 0;
}

int main(int argc, char **argv) {
    const char *file = argc == 2 ? argv[1] : "";
    bool oat = strstr(file, ".oat") != NULL;
    long long result;
    if (is(file, "tak."))
        result = oat ? tak_int64_t(28, 19, 9) : tak_int32_t(28, 19, 9);
    else if (is(file, "heapsort."))
        result = oat ? heapsort_int64_t() : heapsort_int32_t();
    else if (is(file, "edits."))
        result = oat ? edits_int64_t() : edits_int32_t();
    else if (is(file, "lists."))
        result = oat ? lists_int64_t(up_int64_t) + lists_int64_t(down_int64_t)
                     : lists_int32_t(up_int32_t) + lists_int32_t(down_int32_t);
    else if (is(file, "spigot."))
        result = spigot();
    else if (is(file, "tours."))
        result = tours();
    else {
        fputs("usage: baseline FILE, such as tak.p or lists.oat\n", stderr);
        return 2;
    }
    printf("%lld\n", result);
    return 0;
}
