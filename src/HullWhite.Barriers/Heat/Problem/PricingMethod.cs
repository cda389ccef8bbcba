namespace HullWhite.Barriers;

/// <summary>Which integral equation is solved. All choices meet the same tolerance.</summary>
public enum PricingMethod
{
    /// <summary>
    /// Whichever is cheaper: the integral transform for a few strikes and expiries, heat potentials for many.
    /// </summary>
    Automatic,

    /// <summary>
    /// Heat potentials, solved in transposed form: forward from today, so that one solve serves every strike and
    /// expiry.
    /// </summary>
    HeatPotentials,

    /// <summary>
    /// The generalized integral transform: backward from each expiry, with its strikes as right-hand sides.
    /// </summary>
    IntegralTransform,
}
