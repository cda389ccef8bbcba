namespace HullWhite.Barriers.Heat;

/// <summary>
/// Where a field may matter: between two places, widened by its spread since the variance that goes with each.
/// </summary>
internal struct Support(double reach)
{
    private Interval _places = Interval.Empty;
    private double _lowerAge;
    private double _upperAge;

    public readonly Interval Now => _places == Interval.Empty
        ? Interval.Empty
        : new(_places.Lower - reach * Math.Sqrt(_lowerAge), _places.Upper + reach * Math.Sqrt(_upperAge));

    public void Spread(double variance)
    {
        _lowerAge += variance;
        _upperAge += variance;
    }

    /// <summary>The field is cut to an interval.</summary>
    public void Keep(Interval kept)
    {
        Interval now = Now;
        if (now.Within(kept).IsEmpty)
        {
            this = new Support(reach);
            return;
        }

        _lowerAge = kept.Lower > now.Lower ? 0 : _lowerAge;
        _upperAge = kept.Upper < now.Upper ? 0 : _upperAge;
        _places = new(
            kept.Lower > now.Lower ? kept.Lower : _places.Lower, kept.Upper < now.Upper ? kept.Upper : _places.Upper);
    }

    /// <summary>More of the field starts on an interval.</summary>
    public void Add(Interval added) => _places = _places.Hull(added.Lower, added.Upper);
}
