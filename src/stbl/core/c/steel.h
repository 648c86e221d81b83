/* Von Mises steel with isotropic hardening, by the closest-point return.
 *
 * Stress and strain have three components in which both the elastic law and the yield surface are diagonal:
 *     stress = modulus * (strain - plastic strain),     equivalent stress^2 = sum of weight * stress^2.
 * Plane stress has such components, and so has a fibre in tension and shear. */
#ifndef STBL_STEEL_H
#define STBL_STEEL_H
#include "core.h"

enum { ACCUMULATED = 3, HISTORY = 4, MOST_RETURNS = 30 };
static const double RETURNED = 1e-10;

typedef struct {
    double moduli[3], weights[3], strength, hardening;
} Mises;

/* A history is the plastic strain and its accumulated length. Returns the equivalent stress. */
INLINE double mises(const Mises *steel, const double *strain, const double *before, double *after, double *stress,
                    double tangent[3][3]) {
    const double strength = steel->strength + steel->hardening * before[ACCUMULATED];
    double trial[3], softened[3], normal[3], flow = 0, equivalent = 0, stiffness = 0;
    for (int i = 0; i < 3; i++) trial[i] = steel->moduli[i] * (strain[i] - before[i]);
    for (int round = 0; round < MOST_RETURNS; round++) {
        equivalent = stiffness = 0;
        for (int i = 0; i < 3; i++) {
            const double relaxed = flow == 0 ? 1 : 1 / (1 + flow * steel->moduli[i] * steel->weights[i]);
            stress[i] = trial[i] * relaxed;
            softened[i] = steel->moduli[i] * relaxed;
            normal[i] = steel->weights[i] * stress[i];
            equivalent += normal[i] * stress[i];
            stiffness += softened[i] * normal[i] * normal[i];
        }
        equivalent = root(equivalent);
        if (equivalent * (1 - steel->hardening * flow) <= strength * (1 + RETURNED)) break;
        /* Newton's method on strength / equivalent, which is nearly linear in the flow. */
        const double rate = strength * stiffness / (equivalent * equivalent * equivalent) + steel->hardening;
        flow += (1 - steel->hardening * flow - strength / equivalent) / rate;
    }
    const double hardened = steel->hardening * equivalent * equivalent / (1 - steel->hardening * flow);
    const double lost = flow > 0 ? 1 / (stiffness + hardened) : 0;
    for (int i = 0; i < 3; i++) {
        after[i] = before[i] + flow * normal[i];
        for (int j = 0; j < 3; j++)
            tangent[i][j] = (i == j) * softened[i] - lost * softened[i] * normal[i] * softened[j] * normal[j];
    }
    after[ACCUMULATED] = before[ACCUMULATED] + flow * equivalent;
    return equivalent;
}

#endif
