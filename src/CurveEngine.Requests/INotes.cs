namespace CurveEngine.Requests;

/// <summary>Takes what a call has to say beside its answer, as it comes.</summary>
internal interface INotes
{
    /// <summary>Something that was assumed or left out.</summary>
    void Note(string message);

    /// <summary>A reason to doubt the answer.</summary>
    void Warn(string message);
}
