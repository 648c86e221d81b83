/* What elastic_pair.c takes from the cubic beams and from the contact. */
#ifndef STBL_PAIR_H
#define STBL_PAIR_H
#include "chain.h"

typedef struct {
    const Chain *chain;
    const double *lengths, *rigidities, *shares;
} CubicBeams;

typedef struct Contact Contact;

EXPORT double cubic_forces(const CubicBeams *beams, const double *bow, const double *unknowns, double load,
                           double *forces);
EXPORT int contact_descend(const Contact *c, const double *hessian, const double *start, const double *slope,
                           double radius, double *position, double *gradient);

#endif
