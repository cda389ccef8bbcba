namespace HullWhite.Barriers.Numerics;

/// <summary>Every threshold below which a difference is put down to double precision.</summary>
internal static class Rounding
{
    /// <summary>Derived: the spacing of doubles at 1, and so the relative error of one operation.</summary>
    public const double Unit = 2.2e-16;

    /// <summary>
    /// Derived: the relative error of a short chain of operations, such as a series or a vector kernel.
    /// </summary>
    public const double Chain = 9 * Unit;

    /// <summary>Derived: the same for a whole solve, or for a time that was worked out from others.</summary>
    public const double LongChain = 5 * Chain;

    /// <summary>
    /// Derived: an interval this short beside its ends is known to two digits, and is cut no further.
    /// </summary>
    public const double Finest = 50 * Chain;

    /// <summary>
    /// Derived: variances closer than this share are equal. A stretch between them could not be cut in ten.
    /// </summary>
    public const double SameVariance = 10 * Finest;

    /// <summary>
    /// A convention: times this close, 0.03 seconds, are one instant. It covers years typed to nine decimals.
    /// </summary>
    public const double SameTime = 1e-9;

    /// <summary>
    /// Derived: a time or a variance below this is zero. Kernels take its power −3/2, which must not overflow.
    /// </summary>
    public const double Underflow = 1e-200;
}
