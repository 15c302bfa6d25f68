"""The functions behind `import verifier`. Only the names in `verifier.__all__` are public."""

from verifier.present import notebook

notebook.register()
