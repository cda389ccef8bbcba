namespace HullWhite.Barriers;

/// <summary>Whether a bond's price, or a strike on it, holds the interest accrued.</summary>
public enum BondPriceKind
{
    /// <summary>It does not: the accrued interest is paid on top.</summary>
    Clean,

    /// <summary>It is all that is paid.</summary>
    Dirty,
}
