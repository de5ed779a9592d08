"""The paper's recognizer: h, h_Ω, the decision, the drops and their explanation."""
