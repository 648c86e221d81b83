/* What the two models of a member in space share: the strips of plate, and the rod of fibres. */
#ifndef STBL_MEMBER_H
#define STBL_MEMBER_H
#include "steel.h"

/* Gauss's three points, and their weights, on a length of one. */
enum { POINTS = 3 };
static const double POINT[POINTS] = {0.1127016653792583, 0.5, 0.8872983346207417};
static const double WEIGHT[POINTS] = {5. / 18, 8. / 18, 5. / 18};

/* The unknowns of a line at a station: three displacements and a twist, then their rates along the member. */
enum { TWIST = 3, RATE = 4, LINE = 8 };

enum { ELASTIC, PLASTIC, GEOMETRIC };

/* What a call reads and writes. Arrays by Gauss point are (element, strip, along, across, ...). */
typedef struct {
    int task, wants_matrix;
    const double *unknowns, *rest, *before; /* `rest` holds the strains at which there is no stress */
    double *after, *gradient, *hessian, *strains, *stresses;
} Call;

#endif
