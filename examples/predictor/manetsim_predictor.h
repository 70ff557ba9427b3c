/* The interface of a predictor that manetsim loads with --predictor-lib FILE.
 *
 * A predictor follows one node: it is shown that node's GPS fixes and is asked where the node will
 * be. manetsim works out links and their breaks from the forecasts.
 *
 * Keep everything in the state, which manetsim allocates. Several runs use the library at once, on several
 * threads. A replay repeats only if the same fixes always give the same forecasts. */
#ifndef MANETSIM_PREDICTOR_H
#define MANETSIM_PREDICTOR_H

#include <stdint.h>

#define MANETSIM_PREDICTOR_VERSION 1

#ifdef _WIN32
#define MANETSIM_EXPORT __declspec(dllexport)
#else
#define MANETSIM_EXPORT __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double time_s;  /* later than that of the fix before */
    double x, y;    /* metres, with the GPS error */
    double vx, vy;  /* metres a second, with the GPS error too */
    double noise_m; /* standard deviation of the error in x and in y */
} manetsim_fix;

typedef struct {
    double ahead_s; /* in: how long after the latest fix */
    double x, y;    /* out: where the node will be then */
} manetsim_forecast;

/* Returns MANETSIM_PREDICTOR_VERSION. */
MANETSIM_EXPORT int32_t manetsim_predictor_version(void);

/* Returns 1 to 64 of a-z, 0-9, - and _. Levels and replays call the predictor "lib:NAME". */
MANETSIM_EXPORT const char *manetsim_predictor_name(void);

/* Returns the bytes of state for one node, at most 16 MiB. The state begins as zeros, is aligned
 * for a double, and is freed by manetsim without notice. Keep no pointer to it between calls. */
MANETSIM_EXPORT int32_t manetsim_predictor_state_size(void);

/* Takes the node's next fix. */
MANETSIM_EXPORT void manetsim_predictor_observe(void *state, const manetsim_fix *fix);

/* Fills in x and y, and leaves the state as it is. There has been at least one fix. */
MANETSIM_EXPORT void manetsim_predictor_forecast(const void *state, manetsim_forecast *forecast);

#ifdef __cplusplus
}
#endif

#endif
