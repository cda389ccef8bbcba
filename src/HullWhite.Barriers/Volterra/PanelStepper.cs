namespace HullWhite.Barriers.Volterra;

/// <summary>Chooses panels one after another: their lengths, as steps in u, the square root of the time since the last kink; and their schemes.</summary>
internal struct PanelStepper(Collocation scheme)
{
    // About what four more nodes gain in error.
    private const double Gain = 2000;
    private readonly Collocation _usual = scheme;
    private double _elapsed;
    private double _step;
    private double _proposed;
    private double _lastExcess = double.PositiveInfinity;

    /// <summary>The scheme for the next try. Only the standard spectral scheme gives way to a lighter or a finer one.</summary>
    public Collocation Scheme { get; private set; } = scheme;

    private readonly bool MayVary => _usual == Collocation.Spectral;

    /// <summary>Starts again at a kink. The first panel tried is the whole stretch, with fewer nodes if the last one had room to spare.</summary>
    public void Restart()
    {
        (_elapsed, _step) = (0, double.PositiveInfinity);
        Scheme = MayVary && (Scheme == Collocation.LightSpectral || (Scheme == _usual && _lastExcess * Gain < 1)) ? Collocation.LightSpectral : _usual;
    }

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

    /// <summary>Gives more nodes to the panel, whose error was <paramref name="excess"/> times its allowance, if they should suffice; else shortens it.</summary>
    public void Reject(double excess)
    {
        if (Scheme == Collocation.LightSpectral)
        {
            Scheme = _usual;
            if ((excess /= Gain) < 50 || double.IsInfinity(excess))
            {
                return;
            }
        }
        else if (MayVary && Scheme == _usual && excess < 0.05 * Gain)
        {
            Scheme = Collocation.FineSpectral;
            return;
        }

        _step = _proposed * Math.Clamp(0.8 * Math.Pow(excess, -1.3 / Scheme.Order), _elapsed == 0 ? 0.2 : 0.3, 0.7);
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
