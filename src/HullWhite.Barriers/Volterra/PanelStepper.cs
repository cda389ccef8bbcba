namespace HullWhite.Barriers.Volterra;

/// <summary>Chooses panels one after another, as steps in u, the square root of the time since the last kink.</summary>
internal struct PanelStepper(Collocation scheme)
{
    // About what four fewer nodes cost in error.
    private const double LightPenalty = 2000;
    private double _lastExcess;
    private bool _isLight;
    private double _elapsed;
    private double _step;
    private double _proposed;

    /// <summary>The scheme for the next try: the light one while errors leave room for it.</summary>
    public readonly Collocation Scheme => _isLight && scheme == Collocation.Spectral ? Collocation.LightSpectral : scheme;

    /// <summary>Starts again at a kink. The first panel tried is the whole stretch.</summary>
    public void Restart(bool mayBeEasy) =>
        (_elapsed, _step, _isLight) = (0, double.PositiveInfinity, mayBeEasy && (_isLight || _lastExcess * LightPenalty < 1));

    /// <summary>
    /// The next panel from <paramref name="start"/> toward <paramref name="end"/>, positions on a segment that lasts <paramref name="duration"/>.
    /// With a finite <paramref name="longestStep"/> in u, what is left of the segment is cut evenly.
    /// </summary>
    public PanelMap Propose(double start, double end, double duration, double longestStep)
    {
        double root = Math.Sqrt(_elapsed), left = Math.Abs(end - start) * duration;
        double toEnd = left / (Math.Sqrt(_elapsed + left) + root);
        double step = toEnd <= 1.1 * _step ? toEnd : Math.Min(_step, 0.6 * toEnd);
        step = Math.Min(step, toEnd / Math.Max(1, Math.Ceiling(toEnd / longestStep - 1e-6)));
        if (step < toEnd)
        {
            end = start + Math.CopySign(step * (2 * root + step) / duration, end - start);
        }

        _proposed = step;
        return new PanelMap(start, end, step / (2 * root + step));
    }

    /// <summary>Gives more nodes to the panel, whose error was <paramref name="excess"/> times its allowance, or shortens it.</summary>
    public void Reject(double excess)
    {
        bool wasLight = Scheme != scheme;
        _isLight = false;
        if (!wasLight || (excess > 50 * LightPenalty && double.IsFinite(excess)))
        {
            _step = _proposed * Math.Clamp(0.8 * Math.Pow(wasLight ? excess / LightPenalty : excess, -1.3 / scheme.Order), _elapsed == 0 ? 0.2 : 0.3, 0.7);
        }
    }

    /// <summary>Moves on. Near a kink the density has no scale but u itself, so steps grow in proportion to it.</summary>
    public void Accept(double excess)
    {
        double root = Math.Sqrt(_elapsed), growth = Math.Min((root + _proposed) / root, 1.6);
        double room = excess > 1e-6 ? 0.9 * Math.Pow(excess, -1.0 / Scheme.Order) : 3;
        _lastExcess = excess;
        _elapsed += _proposed * (2 * root + _proposed);
        _step = Math.Max(_proposed * growth * room, double.IsFinite(_step) ? _step : _proposed);
    }
}
