using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers;

/// <summary>How the discretised Volterra equation is solved.</summary>
public enum VolterraSolver
{
    /// <summary>
    /// Elimination on each panel, with fast Gauss summation once the history is long: the fastest exact choice.
    /// </summary>
    Automatic,

    /// <summary>
    /// Block lower-triangular elimination, summing the whole history. Its cost grows with the square of the number of
    /// knots.
    /// </summary>
    Elimination,

    /// <summary>
    /// Iteration from the straight-wall solution on each panel, with fast Gauss summation of the history.
    /// </summary>
    Iteration,

    /// <summary>
    /// An approximation: the closed form for a wall that is straight in the heat variables. It reports a bound on its
    /// error and ignores the tolerance. It covers one level watched over the whole life; anything else is solved as by
    /// <see cref="Automatic"/>.
    /// </summary>
    StraightWall,
}
