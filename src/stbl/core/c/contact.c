/* Descent to a local minimum of a quadratic energy within bounds: an active-set method for gap contact.
 *
 * With the touching unknowns held, go toward the minimum. If a wall is met on the way, hold it too. At the minimum,
 * release the contacts that pull. The energy need not be convex: where a set of contacts is unstable, follow its
 * buckling mode until something else touches. So the result is a stable equilibrium, never a saddle. */
#include "pair.h"

enum { SETTLED, OUT_OF_REACH, UNLIMITED, NOT_FINITE, RESTLESS };

/* The multiple of the elastic stiffness that is added to make an unstable matrix stable. */
static const double FIRST_SHIFT = 1e-2, LEAST_SHIFT = 1e-12, MOST_SHIFT = 1e12;
/* Walls that are met within this share of a step are met together. */
static const double SAME_STEP = 1e-9;
enum {
    MOST_MODE_ROUNDS = 60,
    SEEDED_ROUND = 3,      /* a symmetric state never finds its unsymmetric mode unaided */
    ROUNDS_PER_SHIFT = 8,  /* inverse iteration is quick only when the shift barely suffices */
    ROUNDS_PER_WALL = 100, /* far more than any contact has needed */
    SPARE_ROUNDS = 200,
};

struct Contact {
    int size, width, wall_count;
    const int *walls;            /* the unknowns that have a gap */
    const double *lower, *upper; /* equal bounds hold an unknown */
    const double *metric;        /* the elastic stiffness, which ranks unstable modes */
    const double *reach;         /* a descent ends where any |movement * reach| comes to the radius */
    const double *seed;          /* a vector that no mode is orthogonal to */
    double *factor, *direction, *downhill, *load, *product, *resting; /* working space */
    flag *held;
    double *outcome; /* the energy gained, the largest |movement * reach|, and the count of factorisations */
};

static int is_stable(const Contact *c, const double *hessian, double shift) {
    c->outcome[2] += 1;
    return !band_factor(c->size, c->width, hessian, c->metric, shift, c->held, 1, c->factor);
}

static void newton_direction(const Contact *c, const double *gradient) {
    for (int i = 0; i < c->size; i++) c->load[i] = -gradient[i];
    band_solve(c->size, c->width, c->factor, c->load, c->direction);
}

static double curvature(const Contact *c, const double *hessian) {
    band_multiply(c->size, c->width, hessian, c->direction, c->product);
    return dot(c->direction, c->product, c->size);
}

static void scale_direction(const Contact *c, double scale) {
    for (int i = 0; i < c->size; i++) c->direction[i] *= scale;
}

/* Adds to the load a share of the seed that has as much energy as the direction. */
static void add_seed(const Contact *c) {
    const double own = magnitude(dot(c->direction, c->load, c->size));
    for (int i = 0; i < c->size; i++) c->product[i] = c->seed[i] * root(magnitude(c->metric[i * c->width]));
    band_solve(c->size, c->width, c->factor, c->product, c->direction);
    const double seeded = curvature(c, c->metric);
    add(c->load, own > 0 ? root(own / seeded) : 1, c->product, c->size);
}

/* Finds a downhill direction that curves downward, by inverse iteration. Returns how far it may be followed, or a
 * negative number if the matrix is not finite. */
static double unstable_direction(const Contact *c, const double *hessian, const double *gradient, double *shift) {
    *shift = greater(*shift / 2, LEAST_SHIFT);
    while (!is_stable(c, hessian, *shift))
        if ((*shift *= 4) > MOST_SHIFT) return -1;
    newton_direction(c, gradient);
    copy(c->downhill, c->direction, c->size);
    for (int round = 0; round < MOST_MODE_ROUNDS; round++) {
        if (curvature(c, hessian) < 0) {
            if (dot(c->direction, gradient, c->size) > 0) scale_direction(c, -1);
            return UNBOUNDED;
        }
        band_multiply(c->size, c->width, c->metric, c->direction, c->load);
        if (round == SEEDED_ROUND) add_seed(c);
        if (round % ROUNDS_PER_SHIFT == ROUNDS_PER_SHIFT - 1) {
            while (*shift > LEAST_SHIFT && is_stable(c, hessian, *shift / 2)) *shift /= 2;
            is_stable(c, hessian, *shift);
        }
        band_solve(c->size, c->width, c->factor, c->load, c->direction);
        double largest = 0;
        for (int i = 0; i < c->size; i++) largest = greater(largest, magnitude(c->direction[i]));
        if (largest > 0) scale_direction(c, 1 / largest);
    }
    /* Neutral to rounding error: there is no mode to follow. */
    copy(c->direction, c->downhill, c->size);
    const double bent = curvature(c, hessian), gain = -dot(c->direction, gradient, c->size);
    return bent > 0 && gain > 0 ? gain / bent : 0;
}

INLINE double room_to_wall(const Contact *c, const double *position, int i) {
    const double speed = c->direction[i];
    return speed == 0 ? UNBOUNDED : ((speed > 0 ? c->upper[i] : c->lower[i]) - position[i]) / speed;
}

static double room_in_reach(const Contact *c, const double *start, const double *position, double radius, double step) {
    for (int i = 0; i < c->size; i++) {
        const double speed = c->direction[i] * c->reach[i], moved = (position[i] - start[i]) * c->reach[i];
        if (speed != 0 && magnitude(moved + step * speed) > radius)
            step = greater(((speed > 0 ? radius : -radius) - moved) / speed, 0);
    }
    return step;
}

/* Moves by a step, and holds the walls that it meets. Returns whether it met one. */
static int advance(const Contact *c, const double *hessian, double step, double *position, double *gradient) {
    int met = 0;
    if (step > 0) {
        band_multiply(c->size, c->width, hessian, c->direction, c->product);
        add(gradient, step, c->product, c->size);
    }
    for (int wall = 0; wall < c->wall_count; wall++) {
        const int i = c->walls[wall];
        if (room_to_wall(c, position, i) <= step * (1 + SAME_STEP)) {
            position[i] = c->direction[i] > 0 ? c->upper[i] : c->lower[i];
            c->direction[i] = 0;
            met = c->held[i] = 1;
        }
    }
    for (int i = 0; i < c->size; i++)
        position[i] = clamp(position[i] + step * c->direction[i], c->lower[i], c->upper[i]);
    return met;
}

/* Returns whether any was released. The same contacts twice running mean that the pull was rounding error. */
static int release_pulling(const Contact *c, const double *position, const double *gradient) {
    int released = 0, changed = 0;
    for (int wall = 0; wall < c->wall_count; wall++) {
        const int i = c->walls[wall];
        const double side = !c->held[i] ? 0 : position[i] >= c->upper[i] ? 1 : -1;
        changed |= side != c->resting[wall];
        c->resting[wall] = side;
        if (side * gradient[i] > 0) {
            c->held[i] = 0;
            released = 1;
        }
    }
    return released && changed;
}

static int search(const Contact *c, const double *hessian, const double *start, double radius, double *position,
                  double *gradient) {
    double shift = FIRST_SHIFT;
    for (int round = 0; round < SPARE_ROUNDS + ROUNDS_PER_WALL * c->wall_count; round++) {
        const int stable = is_stable(c, hessian, 0);
        double step = 1;
        if (stable)
            newton_direction(c, gradient);
        else if ((step = unstable_direction(c, hessian, gradient, &shift)) < 0)
            return NOT_FINITE;
        for (int wall = 0; wall < c->wall_count; wall++) step = lesser(step, room_to_wall(c, position, c->walls[wall]));
        const double allowed = radius < UNBOUNDED && step > 0 ? room_in_reach(c, start, position, radius, step) : step;
        if (allowed == UNBOUNDED) return radius < UNBOUNDED ? OUT_OF_REACH : UNLIMITED;
        const int met = advance(c, hessian, allowed, position, gradient);
        if (allowed < step) return OUT_OF_REACH;
        if (!met && (stable || step == 0) && !release_pulling(c, position, gradient)) return SETTLED;
    }
    return RESTLESS;
}

/* Minimises the quadratic that has this Hessian, and the gradient `slope` at the feasible point `start`. */
EXPORT int contact_descend(const Contact *c, const double *hessian, const double *start, const double *slope,
                           double radius, double *position, double *gradient) {
    copy(position, start, c->size);
    copy(gradient, slope, c->size);
    fill(c->resting, c->wall_count, 0);
    fill(c->outcome, 3, 0);
    for (int i = 0; i < c->size; i++) c->held[i] = start[i] <= c->lower[i] || start[i] >= c->upper[i];
    const int status = search(c, hessian, start, radius, position, gradient);
    double gain = 0, farthest = 0;
    for (int i = 0; i < c->size; i++) {
        gain -= (position[i] - start[i]) * (slope[i] + gradient[i]) / 2;
        farthest = greater(farthest, magnitude((position[i] - start[i]) * c->reach[i]));
    }
    c->outcome[0] = gain;
    c->outcome[1] = farthest;
    return status;
}
