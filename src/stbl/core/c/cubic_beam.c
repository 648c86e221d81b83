/* Cubic beam elements for second-order theory: a deflection and a slope at each end.
 *
 * An element's energy is (EI * integral of v''^2 - P * share * integral of (v + v0)'^2) / 2, where v0 is the bow and
 * `share` is the part of the load P that the element carries. */
#include "pair.h"

/* The end forces of a unit bending stiffness. */
INLINE void bend(double length, const double *ends, double *forces) {
    const double chord = (ends[2] - ends[0]) / length;
    forces[1] = (4 * ends[1] + 2 * ends[3] - 6 * chord) / length;
    forces[3] = (2 * ends[1] + 4 * ends[3] - 6 * chord) / length;
    forces[0] = (forces[1] + forces[3]) / length;
    forces[2] = -forces[0];
}

/* The end forces of a unit tension. */
INLINE void lean(double length, const double *ends, double *forces) {
    const double chord = (ends[2] - ends[0]) / length;
    forces[0] = (ends[1] + ends[3] - 12 * chord) / 10;
    forces[1] = (4 * ends[1] - ends[3] - 3 * chord) * length / 30;
    forces[2] = -forces[0];
    forces[3] = (4 * ends[3] - ends[1] - 3 * chord) * length / 30;
}

EXPORT void cubic_matrices(const CubicBeams *beams, double *stiffness, double *softening) {
    const Chain *chain = beams->chain;
    fill(stiffness, chain->size * chain->width, 0);
    fill(softening, chain->size * chain->width, 0);
    for (int element = 0; element < chain->count; element++) {
        double bending[MOST_FREEDOMS][MOST_FREEDOMS] = {{0}}, leaning[MOST_FREEDOMS][MOST_FREEDOMS] = {{0}};
        for (int freedom = 0; freedom < 4; freedom++) {
            double ends[4] = {0};
            ends[freedom] = beams->rigidities[element];
            bend(beams->lengths[element], ends, bending[freedom]);
            ends[freedom] = beams->shares[element];
            lean(beams->lengths[element], ends, leaning[freedom]);
        }
        scatter_matrix(chain, element, bending, stiffness);
        if (beams->shares[element] != 0) scatter_matrix(chain, element, leaning, softening);
    }
}

/* What a unit load pushes on the unknowns with, through the bow (element, 4). */
EXPORT void cubic_push(const CubicBeams *beams, const double *bow, double *push) {
    fill(push, beams->chain->size, 0);
    for (int element = 0; element < beams->chain->count; element++) {
        double forces[MOST_FREEDOMS] = {0};
        lean(beams->lengths[element], bow + 4 * element, forces);
        for (int freedom = 0; freedom < 4; freedom++) forces[freedom] *= beams->shares[element];
        scatter_forces(beams->chain, element, forces, push);
    }
}

/* Gives the end forces (element, 4), and returns the shortening from bending. */
EXPORT double cubic_forces(const CubicBeams *beams, const double *bow, const double *unknowns, double load,
                           double *forces) {
    double shortening = 0;
    for (int element = 0; element < beams->chain->count; element++) {
        const double length = beams->lengths[element], share = beams->shares[element];
        double ends[MOST_FREEDOMS], bending[4], leaning[4], bowed[4];
        gather(beams->chain, element, unknowns, ends);
        bend(length, ends, bending);
        lean(length, ends, leaning);
        lean(length, bow + 4 * element, bowed);
        for (int i = 0; i < 4; i++) {
            forces[4 * element + i] = beams->rigidities[element] * bending[i] - load * share * (leaning[i] + bowed[i]);
            shortening += share * ends[i] * (leaning[i] / 2 + bowed[i]);
        }
    }
    return shortening;
}
