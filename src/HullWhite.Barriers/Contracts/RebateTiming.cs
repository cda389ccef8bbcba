namespace HullWhite.Barriers;

/// <summary>When a rebate or a one-touch is paid.</summary>
public enum RebateTiming
{
    /// <summary>At the option's expiry.</summary>
    AtExpiry,

    /// <summary>At the moment of the touch.</summary>
    AtHit,
}
