/* Second-order elastic equilibrium of a pair within its gap, and how near that state is to yield.
 *
 * With the stiffness K, the softening S and the push p of a unit load, and the forces f of end springs that are not at
 * rest, the state under the load P is a local minimum of  u'(K - P S)u / 2 - (P p + f)'u. */
#include "pair.h"

typedef struct {
    const CubicBeams *beams;
    const Contact *contact;
    const double *stiffness, *softening, *push, *preload, *bow;
    const double *stress_rates;        /* (element, 2): the part of the yield strength of a unit moment, and load */
    double *hessian, *slope, *forces; /* working space */
    double *stress_ratio;
} ElasticPair;

static double highest_stress_ratio(const ElasticPair *pair, const double *unknowns, double load) {
    double highest = 0;
    cubic_forces(pair->beams, pair->bow, unknowns, load, pair->forces);
    for (int element = 0; element < pair->beams->chain->count; element++) {
        const double *forces = pair->forces + 4 * element, *rates = pair->stress_rates + 2 * element;
        const double moment = greater(magnitude(forces[1]), magnitude(forces[3]));
        highest = greater(highest, moment * rates[0] + load * rates[1]);
    }
    return highest;
}

/* Descends from `start`, by at most `jump` within the gap. Returns the status of the descent. */
EXPORT int elastic_settle(const ElasticPair *pair, double load, const double *start, double jump, double *unknowns,
                          double *gradient) {
    const int size = pair->beams->chain->size, width = pair->beams->chain->width;
    copy(pair->hessian, pair->stiffness, size * width);
    add(pair->hessian, -load, pair->softening, size * width);
    band_multiply(size, width, pair->hessian, start, pair->slope);
    add(pair->slope, -load, pair->push, size);
    add(pair->slope, -1, pair->preload, size);
    const int status = contact_descend(pair->contact, pair->hessian, start, pair->slope, jump, unknowns, gradient);
    *pair->stress_ratio = highest_stress_ratio(pair, unknowns, load);
    return status;
}
